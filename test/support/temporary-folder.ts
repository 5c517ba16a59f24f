import { chmodSync, mkdtempSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

/**
 * Gives a whole run of Vitest or Playwright its own temporary folder, and returns what removes it.
 * Tests kill programs on purpose, and those cannot clear up after themselves.
 */
export default function setUp() {
  // The native form spells out Windows' short names, such as RUNNER~1, as the product does.
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), 'glauber-')))
  // Some tests start programs as another user.
  chmodSync(folder, 0o1777)
  Object.assign(process.env, { TMPDIR: folder, TMP: folder, TEMP: folder })
  return () => rmSync(folder, { recursive: true, force: true, maxRetries: 10 })
}
