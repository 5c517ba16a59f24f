// A test that cannot hold on some system calls one of these first. Vitest prints the reason beside its name.
import { lstatSync, symlinkSync } from 'node:fs'
import { TestRunner } from 'vitest'

const skipIf = (condition: boolean, reason: string) =>
  TestRunner.getCurrentTest().context.skip(condition, reason)

export const WINDOWS = process.platform === 'win32'

export const skipOnWindows = (reason: string) => skipIf(WINDOWS, reason)

export const skipUnlessWindows = (reason: string) => skipIf(!WINDOWS, reason)

export const skipUnlessLinux = (reason: string) => skipIf(process.platform !== 'linux', reason)

export const needsSignals = () => skipOnWindows('On Windows every signal from another process kills outright')

export const needsBash = () => skipOnWindows('Windows has no bash')

/** Makes a symbolic link, or skips the test. Wine reports success without making one. */
export function linkOrSkip(target: string, path: string) {
  try {
    symlinkSync(target, path)
    lstatSync(path)
  } catch (error) {
    skipOnWindows('Windows makes symbolic links only in Developer Mode or for administrators, and Wine never')
    throw error
  }
}
