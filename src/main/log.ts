import { appendFileSync, renameSync, statSync } from 'node:fs'

const MOST_BYTES = 2 ** 21

/** Appends stamped lines at once, so that the last ones survive a crash. A full log becomes `.old`. */
export function logTo(path: string): (line: string) => void {
  return (line) => {
    try {
      if ((statSync(path, { throwIfNoEntry: false })?.size ?? 0) > MOST_BYTES) renameSync(path, `${path}.old`)
      appendFileSync(path, `${new Date().toISOString()} ${line}\n`)
    } catch {
      console.error(line)
    }
  }
}
