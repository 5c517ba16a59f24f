import { spawnSync } from 'node:child_process'
import { it } from 'vitest'

/** `it`, if the machine has what a test needs. Otherwise the test is skipped loudly, or fails under CI. */
export function itRequires(available: boolean, what: string) {
  if (available) return it
  if (process.env.CI && process.env.CI !== 'false') {
    return (name: string) =>
      it(name, () => {
        throw new Error(`This test needs ${what}.`)
      })
  }
  process.stderr.write(`\n*** SKIPPED: tests that need ${what}. ***\n\n`)
  return it.skip
}

/** A Python that has these modules, if there is one. */
export function pythonWith(...modules: string[]) {
  return ['/usr/bin/python3', 'python3'].find(
    (name) => spawnSync(name, ['-c', `import ${modules}`]).status === 0,
  )
}
