import { defineConfig } from 'vitest/config'

/** For `npm run check`: the tests that start no process or thread, and simulate little. */
const QUICK = [
  'src/{renderer,ipc}/**/*.test.ts',
  'src/figure/**/!(build).test.ts',
  'src/engine/*.test.ts',
  'src/engine/{experiment,model,numerics,equilibrium,laws,ensemble}/**/*.test.ts',
  'src/engine/stochastic/{random,revisions}.test.ts',
  'src/project/{csv,tables,methods-paragraph}.test.ts',
  'test/imports.test.ts',
]

export default defineConfig(({ mode }) => ({
  test: {
    include: mode === 'quick' ? QUICK : ['src/**/*.test.ts', 'test/**/*.test.ts'],
    // Loading the engine afresh for each file would take longer than most of the quick tests.
    isolate: mode !== 'quick',
    globalSetup: 'test/support/temporary-folder.ts',
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: '100%',
  },
}))
