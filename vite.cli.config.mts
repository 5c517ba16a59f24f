import { chmod } from 'node:fs/promises'
import { defineConfig, type EnvironmentOptions } from 'vite'
import { notices } from './build/notices.mts'

/** One script in dist/, with what it loads on demand in a folder of its name. All but Piscina is bundled. */
const script = (name: string, entry: string): EnvironmentOptions => ({
  consumer: 'server',
  // PDFKit's build for Node reads data files that a bundle does not have.
  resolve: { noExternal: true, external: ['piscina'], conditions: ['module', 'browser', 'production'] },
  build: {
    ssr: true,
    target: 'node18',
    outDir: 'dist',
    emptyOutDir: false,
    rolldownOptions: {
      input: { [name]: entry },
      preserveEntrySignatures: 'strict',
      // No module is imported for its effects alone, so one whose exports go unused can be left out.
      treeshake: { moduleSideEffects: false },
      output: { format: 'cjs', entryFileNames: '[name].js', chunkFileNames: `${name}-parts/[name].js` },
    },
  },
})

// Built apart, so that each thread starts without the command's libraries.
export default defineConfig({
  logLevel: 'warn',
  plugins: [notices()],
  environments: {
    command: script('glauber', 'src/cli/index.ts'),
    worker: script('worker', 'src/runner/worker.ts'),
  },
  builder: {
    async buildApp({ build, environments }) {
      await Promise.all([build(environments.command), build(environments.worker)])
      await chmod('dist/glauber.js', 0o755)
    },
  },
})
