import { formatNumber } from './experiment/field'
import { pointsOf, type Point } from './experiment/point'
import { IN_KEYS, type Words } from './experiment/words'
import { counted } from './format'
import type { MethodName } from './model/methods'
import type { SweepKey } from './model/parameters'
import type { PointResult, Result, Series } from './result'
import { KERNELS, type KernelName } from './stochastic/kernels'
import { knownBias } from './stochastic/revisions'

export interface Remark {
  method: MethodName
  /** Such as " at theta = 0.5 and 2 more points". Empty if it holds at every sweep point. */
  where: string
  failure: boolean
  text: string
}

/** Such as "theta = 0.5, spins = 1e4". A case that is only a schedule goes by its number. */
export function describePoint({ values, index }: Pick<Point, 'values' | 'index'>, words: Words): string {
  const parts = Object.entries(values).map(
    ([key, value]) => `${words.short(key as SweepKey)} = ${formatNumber(value)}`,
  )
  return parts.join(', ') || `point ${index + 1}`
}

/** Such as " at theta = 0.5 and 2 more points". Empty for all of them. */
function describePoints(some: PointResult[], { points }: Result, words: Words): string {
  if (some.length === points.length) return ''
  const more = some.length > 1 ? ` and ${counted(some.length - 1, 'more point')}` : ''
  return ` at ${describePoint({ ...some[0], index: points.indexOf(some[0]) }, words)}${more}`
}

/**
 * A simulation's notes follow from its plan and its kernel's revision. Those that it has stored may also hold the warnings of its
 * measurements, as version 0.2 wrote them, and these are now worked out where they are shown.
 */
export function notesOf(point: Point, series: Series): string[] {
  const { notes, ensemble } = series
  const plan = ensemble?.checkpoint?.plan ?? ensemble?.plan
  if (!plan) return notes
  const bias = knownBias(point, series)
  const note = !bias && notes.length > 0 && KERNELS[plan.algorithm as KernelName]?.note?.(point, plan)
  return [bias, note].filter((one) => typeof one === 'string')
}

/** The methods' failures, then their notes, each said once however many sweep points share it. */
export function remarksOn(result: Result, words: Words = IN_KEYS): Remark[] {
  const found = new Map<string, Omit<Remark, 'where'> & { points: PointResult[] }>()
  for (const [index, point] of result.points.entries()) {
    for (const series of point.series) {
      const { method, error } = series
      const notes = series.ensemble ? notesOf(pointsOf(result.experiment)[index], series) : series.notes
      for (const text of error === undefined ? notes : [error, ...notes]) {
        const key = `${method} ${text}`
        if (!found.has(key)) found.set(key, { method, failure: text === error, text, points: [] })
        found.get(key)?.points.push(point)
      }
    }
  }
  const remarks = [...found.values()].map(({ points, ...remark }) => ({
    ...remark,
    where: describePoints(points, result, words),
  }))
  return remarks.sort((a, b) => Number(b.failure) - Number(a.failure))
}

/** Over all sweep points. */
export function finishedTrajectories({ points }: Result): number {
  return points.flatMap(({ series }) => series).reduce((sum, one) => sum + (one.ensemble?.finished ?? 0), 0)
}
