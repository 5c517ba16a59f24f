import { formatNumber } from './experiment/field'
import type { Point } from './experiment/point'
import type { Words } from './experiment/words'
import type { Place } from './measure/measurement'
import { asSimulated } from './measure/switching/shots'
import { warningsAmong, type Warning } from './measure/warning'
import { symbolOf, type ScheduleKey, type SweepKey } from './model/parameters'
import { remembered } from './remembered'
import type { Result, Series } from './result'
import { KERNELS, type KernelName } from './stochastic/kernels'
import { knownBias } from './stochastic/revisions'

/** Such as "theta = 0.5, spins = 1e4". A case that is only a schedule goes by its number. */
export function describePoint({ values, index }: Pick<Point, 'values' | 'index'>, words: Words): string {
  const parts = Object.entries(values).map(
    ([key, value]) => `${words.short(key as SweepKey)} = ${formatNumber(value)}`,
  )
  return parts.join(', ') || `point ${index + 1}`
}

/**
 * A simulation's warnings follow from its plan and its kernel's revision. Its stored notes may also hold those of its
 * measurements, as version 0.2 wrote them, and these are now worked out where they are shown.
 */
function ownWarnings(point: Point, series: Series): Warning[] {
  const { notes = [], warnings, ensemble } = series
  const plan = ensemble?.checkpoint?.plan ?? ensemble?.plan
  if (!plan) return warnings ?? notes.map((note) => ({ kind: note, cause: note, ofScope: true }))
  const kernel = KERNELS[plan.algorithm as KernelName]
  return warningsAmong(
    knownBias(point, series) ?? (notes.length > 0 && kernel?.warning?.(asSimulated(point), plan)),
  )
}

/** Below this error, a formula's schedule is finer than most runs can tell. */
const FINE_ENOUGH = 1e-5

/** What is to be said of a point itself, whichever method computes it. */
function pointWarnings({ clamped, x0, formulas = {} }: Point): Warning[] {
  const uncoupled = clamped &&
    x0 === 0 && {
      kind: 'uncoupled',
      cause: 'Clamped at x₀ = 0, the spins are uncoupled: each flips at random, whatever θ is.',
      remedy: { set: { x0: 1 } },
    }
  const rough = Object.entries(formulas).map(([name, { error }]) => {
    const cause = `The formula of ${symbolOf(name as ScheduleKey)} swings so often that its schedule follows it only to a relative error of ${error}.`
    return error > FINE_ENOUGH && { kind: `rough-${name}`, cause }
  })
  return warningsAmong(uncoupled, ...rough).map((warning) => ({
    ...warning,
    ofScope: true,
    namesMethod: true,
  }))
}

/** What a method has to say of one point, whatever is measured there. A failure comes first. */
export function methodWarnings({ point, series: company }: Place, series: Series): Warning[] {
  return remembered(series, 'warnings', [company.length], () => {
    const own = [...pointWarnings(point), ...ownWarnings(point, series)].map((warning) => {
      const { add, ...remedy } = warning.remedy ?? {}
      return company.some(({ method }) => method === add) ? { ...warning, remedy } : warning
    })
    const { error } = series
    if (error === undefined || own.some(({ failure }) => failure)) return own
    return [{ kind: error, cause: `Failed. ${error}`, failure: true }, ...own]
  })
}

/** Those that put its numbers in doubt, and so stand wherever one of them is shown. */
export function methodDoubts(place: Place, series: Series): Warning[] {
  return methodWarnings(place, series).filter(({ ofScope, failure }) => !ofScope && !failure)
}

/** Over all sweep points. */
export function finishedTrajectories({ points }: Result): number {
  return points.flatMap(({ series }) => series).reduce((sum, one) => sum + (one.ensemble?.finished ?? 0), 0)
}
