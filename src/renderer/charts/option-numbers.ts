import { WIDEST_RANGE } from '../../engine/experiment/charts'
import { formatNumber, LATEST_TIME } from '../../engine/experiment/field'
import { readNumber, type Reading } from '../form/number-text'

/** One value, or the two ends of an interval. What is left empty is undefined. */
export type Ends = (number | undefined)[]

/** Reads an axis range, which needs both ends or neither, or times, of which any may be left empty. */
export function readEnds(texts: string[], kind: 'range' | 'times'): Reading<Ends> {
  const readings = texts.map((text) => (text.trim() ? readNumber(text) : undefined))
  const unread = readings.find((reading) => reading?.problem)?.problem
  if (unread) return { problem: unread }
  const values = readings.map((reading) => reading?.value)
  const given = values.filter((value) => value !== undefined)
  const [least, most] = kind === 'range' ? [-WIDEST_RANGE, WIDEST_RANGE] : [0, LATEST_TIME]
  if (given.some((value) => value < least || value > most)) {
    return { problem: `It must lie from ${formatNumber(least)} to ${formatNumber(most)}.` }
  }
  if (kind === 'range' && given.length === 1 && texts.length > 1)
    return { problem: 'Give both ends, or neither to fit the data.' }
  return given[0] >= given[1] ? { problem: 'The first must be below the second.' } : { value: values }
}
