// Reading what may well be absent, such as /proc on another system, or the checkpoints of a finished run.
import { readFileSync } from 'node:fs'
import fs from 'node:fs/promises'

/** Empty if the file cannot be read. */
export function textIfThere(file: string): string {
  try {
    return readFileSync(file, 'utf8')
  } catch {
    return ''
  }
}

/** Empty if the folder cannot be read. */
export function namesIn(folder: string): Promise<string[]> {
  return fs.readdir(folder).catch(() => [])
}
