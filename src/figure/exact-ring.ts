// The exact ring's spreads and Binder's cumulant, as guides beside the methods'.
import type { Chart } from '../engine/experiment/charts'
import type { Point } from '../engine/experiment/point'
import { sampleTime } from '../engine/experiment/samples'
import { steadyFrom } from '../engine/laws/conditions'
import { exactFluctuations, type ExactValues } from '../engine/laws/exact-fluctuations'
import type { FluctuationName } from '../engine/model/observables'
import type { SweepKey } from '../engine/model/parameters'
import type { Line } from './figure'
import { evenly, timeFactor } from './quantities'
import { remembered } from './remembered'
import { evenIndices, type Plotted, type Variant } from './scene'
import { lawStyle } from './style'
import type { Family } from './sweeps'

const LOOKS = {
  whole: { name: { key: 'exact', label: 'Exact ring' }, style: lawStyle(1) },
  well: { name: { key: 'exact-well', label: 'Exact ring, in one well' }, style: lawStyle(0) },
}

function linesOf(x: Float64Array, values: (ExactValues | undefined)[], { name }: Variant): Line[] {
  return (['whole', 'well'] as const).flatMap((kind): Line[] => {
    const y = Float64Array.from(values, (value) => value?.[kind] ?? NaN)
    return y.some(Number.isFinite) ? [{ kind: 'line', ...LOOKS[kind], variant: name, guide: true, x, y }] : []
  })
}

const exactAt = (point: Point) => remembered(point, 'exact', [], () => exactFluctuations(point))

/** Level lines, from when θ and the force last change. */
export function exactLevels(
  chart: Chart,
  one: Plotted & { variant: Variant },
  name: FluctuationName,
): Line[] {
  const { point } = one
  // The middle time keeps a line on a log axis, which has no place for t = 0.
  const from = steadyFrom(point)
  const times = Float64Array.of(from, Math.max(from, sampleTime(point, 1)), point.end)
  const value = exactAt(point)?.[name]
  return linesOf(
    times.map((t) => t * timeFactor(chart, one)),
    [value, value, value],
    one.variant,
  )
}

const SMOOTH_VALUES = 41

/** Values of θ or N at which the exact curve looks smooth. Near θ = 1 it changes within about 1/√N. */
function smoothValues(key: 'theta' | 'spins', x: Float64Array, spins: number): Float64Array {
  const [low, high] = [x[0], x[x.length - 1]]
  // An odd ring differs from an even one, which would make the curve jagged.
  const between =
    key === 'spins'
      ? evenly(Math.log(low), Math.log(high), SMOOTH_VALUES).map((log) => 2 * Math.round(Math.exp(log) / 2))
      : [
          ...evenly(low, high, SMOOTH_VALUES),
          ...evenly(-4, 4, SMOOTH_VALUES).map((u) => 1 + Math.sinh(u) / Math.sqrt(spins)),
        ]
  return Float64Array.of(low, ...between.filter((value) => value > low && value < high), high).sort()
}

/** Curves along a sweep. They are smooth if nothing else that matters to them changes along it. */
export function exactCurves({ plotted, x, variant }: Family, key: SweepKey, name: FluctuationName): Line[] {
  const { point } = plotted[0]
  const others = (['theta', 'spins', 'force', 'drive_amplitude'] as const).filter((one) => one !== key)
  const alike = plotted.every((one) =>
    others.every((other) => String(one.point[other]) === String(point[other])),
  )
  if (!alike || (key !== 'theta' && key !== 'spins')) {
    const shown = evenIndices(x.length, 2 * SMOOTH_VALUES)
    return linesOf(
      Float64Array.from(shown, (i) => x[i]),
      shown.map((i) => exactAt(plotted[i].point)?.[name]),
      variant,
    )
  }
  const { at, values } = remembered(point, 'exact curve', [key, x[0], x[x.length - 1]], () => {
    const at = smoothValues(key, x, point.spins)
    return { at, values: Array.from(at, (value) => exactFluctuations({ ...point, [key]: value })) }
  })
  return linesOf(
    at,
    values.map((value) => value?.[name]),
    variant,
  )
}

export function exactNotes(lines: Line[]): string[] {
  return lines.some(({ name }) => name === LOOKS.well.name)
    ? [
        'Below θ = 1 the exact ring fills both wells. Trajectories that stay in one follow the curve for one well.',
      ]
    : []
}
