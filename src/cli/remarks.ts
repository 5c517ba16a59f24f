import { remarksOn } from '../engine/remarks'
import type { Result } from '../engine/result'

const MOST_REMARKS = 12

export function remarkLines(result: Result): string[] {
  const lines = remarksOn(result).map(
    ({ method, where, failure, text }) => `${method}${where}: ${failure ? 'Failed. ' : ''}${text}`,
  )
  const more = lines.splice(MOST_REMARKS).length
  return more > 0 ? [...lines, `… and ${more} more, which info --json lists.`] : lines
}
