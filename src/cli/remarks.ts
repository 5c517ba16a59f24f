import { formatNumber } from '../engine/experiment/field'
import type { PointResult, Result } from '../engine/result'
import { counted } from './terminal'

const MOST_REMARKS = 12

/** Such as "theta = 0.5, spins = 1e4". Empty without a sweep. */
function pointName({ values }: PointResult): string {
  return Object.entries(values)
    .map(([key, value]) => `${key} = ${formatNumber(value)}`)
    .join(', ')
}

/** The failures, then the notes, of every series. One that many sweep points share is given once. */
export function remarksOn(result: Result, most = MOST_REMARKS): string[] {
  const found = new Map<string, { method: string; text: string; points: PointResult[] }>()
  for (const kind of ['failures', 'notes']) {
    for (const point of result.points) {
      for (const { method, state, error, notes } of point.series) {
        const failures = state === 'failed' ? [`Failed. ${error ?? ''}`] : []
        for (const text of kind === 'notes' ? notes : failures) {
          const remark = found.get(method + text) ?? { method, text, points: [] }
          found.set(method + text, remark)
          remark.points.push(point)
        }
      }
    }
  }
  const lines = [...found.values()].slice(0, most).map(({ method, text, points }) => {
    const others = points.length > 1 ? ` and ${counted(points.length - 1, 'more point')}` : ''
    const where = points.length < result.points.length ? ` at ${pointName(points[0])}${others}` : ''
    return `${method}${where}: ${text}`
  })
  return found.size > most ? [...lines, `… and ${found.size - most} more, which info --json lists.`] : lines
}
