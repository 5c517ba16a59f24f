import { formatNumber } from '../../engine/experiment/field'
import { PARAMETERS, type SweepKey } from '../../engine/model/parameters'
import { METHODS, type MethodName } from '../../engine/model/methods'
import type { PointResult, Result } from '../../engine/result'

export interface Remark {
  failure: boolean
  /** The method, and the sweep points unless it holds for all. */
  source: string
  text: string
}

export function describePoint({ values }: PointResult): string {
  const name = (key: string) => PARAMETERS[key as SweepKey].symbol ?? key
  return Object.entries(values)
    .map(([key, value]) => `${name(key)} = ${formatNumber(value)}`)
    .join(', ')
}

/** The methods' failures, then their notes, each said once however many sweep points share it. */
export function remarksOf(result: Result | undefined): Remark[] {
  const found = new Map<
    string,
    { method: MethodName; failure: boolean; text: string; points: PointResult[] }
  >()
  for (const point of result?.points ?? []) {
    for (const { method, error, notes } of point.series) {
      for (const text of error ? [error, ...notes] : notes) {
        const key = `${method} ${text}`
        if (!found.has(key)) found.set(key, { method, failure: text === error, text, points: [] })
        found.get(key)?.points.push(point)
      }
    }
  }
  const remarks = [...found.values()].map(({ method, points, ...remark }) => {
    const more = points.length > 1 ? ` and ${points.length - 1} more` : ''
    const where = points.length === result?.points.length ? '' : ` at ${describePoint(points[0])}${more}`
    return { ...remark, source: METHODS[method].label + where }
  })
  return remarks.sort((a, b) => Number(b.failure) - Number(a.failure))
}
