// Runs Playwright on the built application, or says loudly why it cannot. The arguments go to Playwright.
import { createRequire } from 'node:module'
import { runWithWindow } from './desktop.mjs'

const words = process.argv.slice(2)

runWithWindow(
  `playwright test ${words.join(' ')}, which drives the real window`,
  process.execPath,
  createRequire(import.meta.url).resolve('@playwright/test/cli'),
  'test',
  ...words,
)
