import { defineConfig } from '@playwright/test'

export default defineConfig({
  testDir: 'e2e',
  globalSetup: './test/support/temporary-folder.ts',
  // The waits are for a loaded machine. None is ever sat out by a test that passes.
  timeout: 180_000,
  expect: { timeout: 60_000 },
  // Windows on one display share its clipboard and its focus.
  workers: 1,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  projects: [
    { name: 'window', testMatch: '*.spec.ts' },
    { name: 'chromium', testMatch: '{first-story,charts*,form*}.spec.ts', use: { runtime: 'chromium' } },
    { name: 'package', testMatch: 'packaged.ts' },
    { name: 'screenshots', testMatch: 'screenshots.ts' },
  ],
})
