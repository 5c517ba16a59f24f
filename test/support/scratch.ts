import { mkdtempSync, realpathSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'

/** A folder that lasts as long as the present test. */
export function scratch() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'glauber-test-')))
  // Windows cannot remove a file that is still being closed.
  onTestFinished(() => rm(folder, { recursive: true, force: true, maxRetries: 10 }))
  return folder
}
