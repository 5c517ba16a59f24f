import { IN_KEYS } from '../engine/experiment/words'
import { wordCaution, type Caution } from '../engine/measure/warning'
import { remarksOn } from '../engine/remarks'
import { remembered } from '../engine/remembered'
import type { Result } from '../engine/result'
import { warn } from './terminal'

const MOST_REMARKS = 12

export function remarkLines(result: Result): string[] {
  const lines = remarksOn(result).map(
    ({ method, where, failure, text }) => `${method}${where}: ${failure ? 'Failed. ' : ''}${text}`,
  )
  const more = lines.splice(MOST_REMARKS).length
  return more > 0 ? [...lines, `… and ${more} more, which info --json lists.`] : lines
}

/** A command may show one number as a table, a chart and a result. Each kind of warning is given by the first. */
export function warnOnce({ points }: Pick<Result, 'points'>, cautions: Caution[]): void {
  const earlier = remembered(points, 'warned', [], (): Caution[] => [])
  const isNew = ({ warning, concerns }: Caution) =>
    [...concerns].some(
      (one) => !earlier.some((old) => old.warning.kind === warning.kind && old.concerns.has(one)),
    )
  for (const caution of cautions.filter(isNew)) warn(wordCaution(caution, IN_KEYS))
  earlier.push(...cautions)
}
