// Runs Playwright on the built application, or says loudly why it cannot. The arguments go to Playwright.
import { runWithWindow } from './desktop.mjs'

const words = process.argv.slice(2)

runWithWindow(
  `playwright test ${words.join(' ')}, which drives the real window`,
  'npx',
  'playwright',
  'test',
  ...words,
)
