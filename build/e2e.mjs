// `npm run test:e2e`: Playwright on the built application. Arguments go to Playwright.
import { runWithWindow } from './desktop.mjs'

runWithWindow(
  'the tests of the window',
  'npx',
  'playwright',
  'test',
  '--project=window',
  ...process.argv.slice(2),
)
