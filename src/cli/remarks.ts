import { IN_KEYS } from '../engine/experiment/words'
import { wordCaution, type Caution } from '../engine/measure/warning'
import { remembered } from '../engine/remembered'
import type { Result } from '../engine/result'
import { warn } from './terminal'

const MOST_LINES = 24

export function cautionLines(cautions: Caution[]): string[] {
  const lines = cautions.map((caution) => wordCaution(caution, IN_KEYS))
  const more = lines.splice(MOST_LINES).length
  return more > 0 ? [...lines, `… and ${more} more, which info --json lists.`] : lines
}

/** A command may show one number as a table, a chart and a result. Each kind of warning is given by the first. */
export function warnOnce({ points }: Pick<Result, 'points'>, cautions: Caution[]): void {
  const earlier = remembered(points, 'warned', [], (): Caution[] => [])
  const isNew = ({ warning, concerns }: Caution) =>
    [...concerns].some(
      (one) => !earlier.some((old) => old.warning.kind === warning.kind && old.concerns.has(one)),
    )
  cautionLines(cautions.filter(isNew)).forEach(warn)
  earlier.push(...cautions)
}
