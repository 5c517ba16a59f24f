// The predictions of a measured number, as lines beside its symbols or its curve.
import { distinctBy, evenIndices } from '../engine/collections'
import type { Chart } from '../engine/experiment/charts'
import type { Point } from '../engine/experiment/point'
import { sampleTime } from '../engine/experiment/samples'
import { steadyFrom } from '../engine/laws/conditions'
import { exactFluctuations } from '../engine/laws/exact-fluctuations'
import { LAWS, type LawName } from '../engine/laws/laws'
import type { Prediction } from '../engine/measure/measurement'
import { predictingReading, type Question } from '../engine/measure/questions'
import { firstReaching } from '../engine/measure/series'
import type { FluctuationName } from '../engine/model/observables'
import type { SweepKey } from '../engine/model/parameters'
import { remembered } from '../engine/remembered'
import type { Line, Mark } from './figure'
import { outsideItsRange } from './looks'
import { evenly, evenlyInLog, timeFactor } from './quantities'
import type { Plotted, Variant } from './scene'
import { lawStyle } from './style'
import type { Family } from './sweeps'
import type { Look } from './views/sweep'

const EXACT_LOOKS = [
  { name: { key: 'exact', label: 'Exact ring' }, style: lawStyle(1), guide: true },
  { name: { key: 'exact-well', label: 'Exact ring, in one well' }, style: lawStyle(0), guide: true },
]

/** The exact ring's spread or cumulant as level lines, from when θ and the force last change. */
export function exactLevels(
  chart: Chart,
  one: Plotted & { variant: Variant },
  name: FluctuationName,
): Line[] {
  const { point, variant } = one
  // The middle time keeps a line on a log axis, which has no place for t = 0.
  const from = steadyFrom(point)
  const x = Float64Array.of(from, Math.max(from, sampleTime(point, 1)), point.end).map(
    (t) => t * timeFactor(chart, one),
  )
  const { whole = NaN, well = NaN } = exactFluctuations(point)?.[name] ?? {}
  return [whole, well].flatMap((level, i): Line[] =>
    Number.isFinite(level)
      ? [{ kind: 'line', ...EXACT_LOOKS[i], variant: variant.name, x, y: x.map(() => level) }]
      : [],
  )
}

export function exactNotes(marks: Mark[]): string[] {
  return marks.some(({ name }) => name === EXACT_LOOKS[1].name)
    ? [
        'Below θ = 1 the exact ring fills both wells. Trajectories that stay in one follow the curve for one well.',
      ]
    : []
}

const FEW = 41

type Grid = (low: number, high: number, point: Point) => Iterable<number>

/** Values of a parameter at which a law looks smooth, between those of the sweep. */
const GRIDS: Partial<Record<LawName, Partial<Record<SweepKey, Grid>>>> = {
  'exact-ring': {
    // Near θ = 1 it changes within about 1/√N.
    theta: (low, high, { spins }) => [
      ...evenly(low, high, FEW),
      ...evenly(-4, 4, FEW).map((u) => 1 + Math.sinh(u) / Math.sqrt(spins)),
    ],
    // An odd ring differs from an even one, which would make the curve jagged.
    spins: (low, high) => evenlyInLog(low, high, FEW).map((spins) => 2 * Math.round(spins / 2)),
  },
  susceptibility: {
    // A weakly damped peak lies close to Ω = 1, and may be far narrower than the even steps.
    drive_frequency: (low, high) => [
      ...evenlyInLog(low, high, 600),
      ...evenly(-12, 12, 300).map((u) => 1 + 1e-6 * Math.sinh(u)),
    ],
  },
  'eyring-kramers': {
    spins: (low, high) => [...evenly(low, high, FEW), ...evenlyInLog(low, high, 200)],
    force: (low, high) => evenly(low, high, 200),
    theta: (low, high) => evenly(low, high, 200),
    delta: (low, high) => evenlyInLog(low, high, 200),
  },
}

/** The first point's prediction at many values, if that gives those of the others: nothing else that matters changes. */
function smoothed(prediction: Prediction, point: Point, key: SweepKey, { x, y }: Pick<Line, 'x' | 'y'>) {
  const grid = GRIDS[prediction.law]?.[key]
  const [low, high] =
    x.length > 1 || key !== 'drive_frequency' ? [x[0], x[x.length - 1]] : [x[0] / 2, 2 * x[0]]
  if (!grid || !(low < high)) return undefined
  return remembered(point, `law ${prediction.inWell}`, [key, String(x), String(y)], () => {
    const at = (value: number) => prediction.at({ ...point, [key]: value })
    if (y.some((known, i) => Number.isFinite(known) && at(x[i]) !== known)) return undefined
    const between = [...grid(low, high, point)].filter((value) => value > low && value < high)
    const values = Float64Array.of(low, ...between, high).sort()
    return { x: values, y: values.map(at) }
  })
}

/** Some laws are sums over thousands of terms, so a long sweep has them at this many of its points. */
const MOST_PREDICTED = 2 * FEW

const kindOf = ({ law, inWell }: Prediction) => `${law} ${Boolean(inWell)}`

export function lawMarks(
  family: Family,
  question: Question,
  key: SweepKey | undefined,
  look: Look['law'] = {},
): Mark[] {
  const shown = evenIndices(family.x.length, MOST_PREDICTED)
  const x = Float64Array.from(shown, (i) => family.x[i])
  const places = shown.map((i) => family.plotted[i])
  const readings = places.map((one) => predictingReading(question, one))
  const holds = readings.map((reading) => !reading?.warnings.some(({ ofLaw }) => ofLaw))
  const all = readings.flatMap((reading) => reading?.predictions ?? [])
  return distinctBy(all, kindOf).flatMap((kind, order): Mark[] => {
    const laws = readings.map((reading) => reading?.predictions?.find((one) => kindOf(one) === kindOf(kind)))
    const y = Float64Array.from(laws, (law, i) => law?.at(places[i].point) ?? NaN)
    const first = y.findIndex(Number.isFinite)
    const prediction = laws[first]
    if (!prediction) return []
    const smooth = key && smoothed(prediction, places[first].point, key, { x, y })
    const usual = {
      name: { key: order ? `predicted ${order + 1}` : 'predicted', label: LAWS[kind.law].label },
      style: lawStyle(order + 1),
    }
    const isExact = kind.law === 'exact-ring' && question.number !== 'jarzynski'
    const line: Line = {
      kind: 'line',
      // A smooth law may run far past the symbols, and the axes do not follow it.
      guide: Boolean(smooth),
      ...(isExact ? EXACT_LOOKS[Number(Boolean(kind.inWell))] : usual),
      ...look,
      variant: family.variant.name,
      x,
      y,
      ...smooth,
    }
    // Between two points it holds if it does at either.
    const isHeld = (at: number) => {
      const next = Math.min(firstReaching(x, at), x.length - 1)
      return holds[next] || (x[next] > at && holds[next - 1])
    }
    const held = line.y.map((value, i) => (isExact || isHeld(line.x[i]) ? value : NaN))
    const mark = held.some(Number.isFinite) ? { ...line, y: held } : outsideItsRange(line)
    return [mark.y.filter(Number.isFinite).length > 1 ? mark : { ...mark, kind: 'dots' }]
  })
}
