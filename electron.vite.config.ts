import vue from '@vitejs/plugin-vue'
import { defineConfig } from 'electron-vite'
import { manual } from './build/manual.mts'
import { notices } from './build/notices.mts'

/** CommonJS for Node 18 and Chromium 114, so that one build runs on Electron 25 and on every later one. */
const node = { target: 'node18', rolldownOptions: { output: { format: 'cjs', exports: 'named' } } } as const

export default defineConfig({
  main: { plugins: [notices()], build: node },
  preload: { build: node },
  renderer: {
    plugins: [vue(), manual(), notices()],
    // The content security policy allows no data: URLs, so no asset may be inlined.
    build: { target: 'chrome114', assetsInlineLimit: 0, minify: true, chunkSizeWarningLimit: 2000 },
  },
})
