import { defineConfig } from 'vite'

/** Builds the `glauber` command and its pool's worker. Everything but Piscina is bundled. */
export default defineConfig({
  logLevel: 'warn',
  ssr: { noExternal: true, external: ['piscina'] },
  build: {
    ssr: true,
    target: 'node18',
    outDir: 'dist',
    emptyOutDir: false,
    rolldownOptions: {
      input: { glauber: 'src/cli/index.ts', worker: 'src/runner/worker.ts' },
      output: { format: 'cjs', entryFileNames: '[name].js', chunkFileNames: 'chunks/[name].js' },
    },
  },
})
