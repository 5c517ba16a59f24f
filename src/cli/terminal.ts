import { codeOf, causeOf } from '../project/system-error'

// A write's own callback reports its failure. Unheard, these events would end a run whose reader has gone.
process.stdout.on('error', () => undefined)
process.stderr.on('error', () => undefined)

const CLEAR_LINE = '\r\x1b[K'

let quiet = false
let status = ''

export const interactive = Boolean(process.stderr.isTTY) && process.env.TERM !== 'dumb'

export function setQuiet(on: boolean): void {
  quiet = on
}

export const isQuiet = (): boolean => quiet

/** Users' text with no control characters, which a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]|[\u202a-\u202e\u2066-\u2069]/gu, ' ')
}

export function oneLine(text: string): string {
  return printable(text).replaceAll('\n', ' ')
}

/** A message on stderr that --quiet does not hide. */
export function warn(message: string): void {
  process.stderr.write(`${status && CLEAR_LINE}${printable(message)}\n${status}`)
}

export function tell(message: string): void {
  if (!quiet) warn(message)
}

/** Sets the terminal's last line, which later messages appear above. Empty text removes it. */
export function showStatus(text: string): void {
  if (quiet || !interactive || (!text && !status)) return
  status = text.slice(0, (process.stderr.columns || 80) - 1)
  process.stderr.write(CLEAR_LINE + status)
}

/** Data on stdout, at the reader's pace. A reader that has seen enough, such as `head`, is no failure. */
export async function print(data: string | Iterable<string | Uint8Array>): Promise<void> {
  try {
    for (const chunk of typeof data === 'string' ? [data] : data) {
      await new Promise((resolve, reject) =>
        process.stdout.write(chunk, (error) => (error ? reject(error) : resolve(null))),
      )
    }
  } catch (error) {
    if (!codeOf(error)) throw error
    if (codeOf(error) !== 'EPIPE')
      throw new Error(`Cannot write the output: ${causeOf(error)}.`, { cause: error })
  }
}

/** Rows as aligned text. */
export function aligned(rows: string[][], indent = ''): string {
  const widths: number[] = []
  for (const row of rows) row.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, cell.length)))
  return rows
    .map(
      (row) =>
        `${indent}${row
          .map((cell, i) => cell.padEnd(widths[i]))
          .join('  ')
          .trimEnd()}\n`,
    )
    .join('')
}
