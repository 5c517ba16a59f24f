// `npm run thumbnails [NAME…]`. The drawing needs the sources, which Node cannot load until they are bundled.
import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { build } from 'vite'

const outDir = 'node_modules/.cache/thumbnails'

await build({
  configFile: false,
  logLevel: 'warn',
  ssr: { noExternal: true },
  build: {
    ssr: 'build/draw-thumbnails.ts',
    outDir,
    rolldownOptions: { output: { entryFileNames: 'draw.mjs' } },
  },
})
await import(pathToFileURL(resolve(outDir, 'draw.mjs')))
