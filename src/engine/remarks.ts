import { formatNumber } from './experiment/field'
import { counted } from './format'
import type { MethodName } from './model/methods'
import type { PointResult, Result } from './result'

export interface Remark {
  method: MethodName
  /** Such as " at theta = 0.5 and 2 more points". Empty if it holds at every sweep point. */
  where: string
  failure: boolean
  text: string
}

/** How to write a parameter: by default as its key. */
type Naming = (key: string) => string

/** Such as "theta = 0.5, spins = 1e4". Empty without a sweep. */
export function describePoint({ values }: PointResult, name: Naming = String): string {
  return Object.entries(values)
    .map(([key, value]) => `${name(key)} = ${formatNumber(value)}`)
    .join(', ')
}

/** Such as "theta = 0.5 and 2 more points". Empty for all of them. A case that is only a schedule goes by its number. */
export function describePoints(some: PointResult[], { points }: Result, name?: Naming): string {
  if (some.length === points.length) return ''
  const more = some.length > 1 ? ` and ${counted(some.length - 1, 'more point')}` : ''
  return (describePoint(some[0], name) || `point ${points.indexOf(some[0]) + 1}`) + more
}

/** The methods' failures, then their notes, each said once however many sweep points share it. */
export function remarksOn(result: Result, name?: Naming): Remark[] {
  const found = new Map<string, Omit<Remark, 'where'> & { points: PointResult[] }>()
  for (const point of result.points) {
    for (const { method, error, notes } of point.series) {
      for (const text of error === undefined ? notes : [error, ...notes]) {
        const key = `${method} ${text}`
        if (!found.has(key)) found.set(key, { method, failure: text === error, text, points: [] })
        found.get(key)?.points.push(point)
      }
    }
  }
  const remarks = [...found.values()].map(({ points, ...remark }) => {
    const where = describePoints(points, result, name)
    return { ...remark, where: where && ` at ${where}` }
  })
  return remarks.sort((a, b) => Number(b.failure) - Number(a.failure))
}

/** Over all sweep points. */
export function finishedTrajectories({ points }: Result): number {
  return points.flatMap(({ series }) => series).reduce((sum, one) => sum + (one.ensemble?.finished ?? 0), 0)
}
