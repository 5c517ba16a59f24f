// Samples that are too far apart for the period of 2π would trace a slow wave that does not exist.
import type { Chart } from '../engine/experiment/charts'
import { forceVaries } from '../engine/experiment/force'
import { LIMITS } from '../engine/experiment/limits'
import { isLogSampled, longestGap } from '../engine/experiment/samples'
import { isForced, nearest } from '../engine/laws/conditions'
import { firstReaching } from '../engine/measure/series'
import { LONGEST_RESOLVING_GAP, resolvingSamples } from '../engine/measure/statistics/time-average'
import { tip } from '../engine/measure/warning'
import { observe, type Curves, type QuantityName } from '../engine/model/observables'
import { remembered } from '../engine/remembered'
import type { Line } from './figure'
import { timeFactor, withForce } from './quantities'
import type { Drawing, Plotted } from './scene'

/** An oscillation below this part of a curve's height is hidden by the width of its line. */
const VISIBLE = 0.02
/** In standard errors. */
const NOISE = 5

const driveFrequency = ({ point }: Pick<Plotted, 'point'>) =>
  point.drive_amplitude === 0 ? 0 : point.drive_frequency

/** Whether the samples are too far apart for the drive. No envelope is known then, for any quantity. */
export function missesDrive(one: Pick<Plotted, 'point'>): boolean {
  return longestGap(one.point) * driveFrequency(one) > LONGEST_RESOLVING_GAP
}

export function isSparse(one: Pick<Plotted, 'point'>): boolean {
  return (!one.point.clamped && longestGap(one.point) > LONGEST_RESOLVING_GAP) || missesDrive(one)
}

/** Samples in equal ratios do resolve the oscillator at first. This is how many of them. */
export function resolvedSamples({ point, t }: Plotted): number {
  return isLogSampled(point)
    ? Math.max(
        0,
        t.findIndex((time, i) => time - t[i - 1] > LONGEST_RESOLVING_GAP),
      )
    : 0
}

/** What each quantity that swings with the oscillator swings about, by R to either side. */
const CENTRES: Partial<Record<QuantityName, 'c1' | 'zero'>> = { x: 'c1', offset: 'zero', v: 'zero' }

/** What a quantity swings about. A force moves the oscillator's rest from C₁ to C₁ + f. */
export function centreOf({ x, c1, force }: Curves, quantity: QuantityName): Float64Array | undefined {
  if (quantity !== 'x') return (quantity === 'offset' && force) || (x && zeros(x))
  return c1 && force ? remembered(c1, 'centre', [force], () => c1.map((value, i) => value + force[i])) : c1
}

/** The speed at which the rest position moves. Following it is no oscillation. */
function driftAt(rest: Float64Array, i: number, t: Float64Array): number {
  const [before, after] = [i > 0 ? i - 1 : i, Number.isFinite(rest[i + 1]) ? i + 1 : i]
  return after > before ? (rest[after] - rest[before]) / (t[after] - t[before]) : 0
}

/** The envelope under a changing force, where most of R may be the speed of following that force. */
function movingEnvelope(
  one: Plotted,
  curves: Curves,
  quantity: QuantityName,
): Pick<Line, 'y' | 'radius'> | undefined {
  const { x, v } = curves
  const [rest, centre] = [centreOf(curves, 'x'), centreOf(curves, quantity)]
  if (!x || !v || !rest || !centre) return undefined
  const { following, radius } = remembered(x, 'moving', [v, rest], () => {
    // Across a jump of the force the drift seems large, though nothing follows it.
    const following = v.map((speed, i) => nearest([0, driftAt(rest, i, one.t)], speed))
    return { following, radius: v.map((speed, i) => Math.hypot(x[i] - rest[i], speed - following[i])) }
  })
  return { y: quantity === 'v' ? following : centre, radius }
}

/** Whether an oscillation would be seen in `values`, between two of the samples after the `resolved` ones. A slow drift is none. */
function rings(
  curves: Curves,
  values: Float64Array,
  t: Float64Array,
  [from, to]: number[],
  resolved: number,
  height?: number,
) {
  const { x, v, v_sem: noise } = curves
  const rest = centreOf(curves, 'x') ?? x
  if (!x || !v || !rest) return false
  let [largest, low, high] = [0, Infinity, -Infinity]
  for (let i = from; i < to; i++) {
    const drift = driftAt(rest, i, t)
    const square = (x[i] - rest[i]) ** 2 + Math.min(v[i] ** 2, (v[i] - drift) ** 2)
    // The mean of an ensemble always rings by about its standard error, which the band already shows.
    if (i + 1 >= resolved && square > largest && !(noise && square < (NOISE * noise[i]) ** 2))
      largest = square
    if (values[i] < low) low = values[i]
    if (values[i] > high) high = values[i]
  }
  // A solver's error alone, as about a start at rest, is no oscillation.
  return Math.sqrt(largest) > Math.max(VISIBLE * (height ?? high - low), 1e-9 * Math.abs(high))
}

/** Whether these samples of a quantity hide an oscillation that the chart would show if it had more. */
export function isAliased(chart: Chart, one: Plotted, curves: Curves, quantity: QuantityName): boolean {
  const { x } = curves
  if (missesDrive(one)) return true
  if (!x || !CENTRES[quantity] || !isSparse(one)) return false
  const overTime = chart.view === 'time' || chart.view === 'residuals'
  const [from, to] = (overTime && chart.x_range) || [0, Infinity]
  const [first, last] = [from, to].map((end) => firstReaching(one.t, end / timeFactor(chart, one)))
  const window = [Math.max(0, first - 1), Math.min(x.length, last + 1)]
  // A log axis shows an oscillation however small it has become.
  const height =
    chart.log_y && CENTRES[quantity] === 'zero' ? 0 : chart.y_range && chart.y_range[1] - chart.y_range[0]
  return remembered(x, `aliased ${quantity}`, [...window, height, curves.v, curves.c1], () =>
    rings(
      withForce(one, curves),
      observe(quantity, curves) ?? x,
      one.t,
      window,
      resolvedSamples(one),
      height,
    ),
  )
}

export function amplitudeOf(curves: Curves): Float64Array | undefined {
  return (
    curves.x &&
    remembered(curves.x, 'R', [curves.v, curves.c1, curves.force], () => observe('amplitude', curves))
  )
}

export function zeros(like: Float64Array): Float64Array {
  return remembered(like, 'zeros', [], () => new Float64Array(like.length))
}

/**
 * The band to go with an envelope. The standard error swings with the phase and would alias too, so this is
 * its root mean square over a period, in which x − C₁ and v take turns.
 */
export function steadyBand({ bands }: Chart, curves: Curves, quantity: QuantityName): Pick<Line, 'error'> {
  const { offset_sem: offset, v_sem: v, c1_sem: c1 } = curves
  if (bands !== 'sem' || !offset || !v || !c1 || Number.isNaN(v[0])) return {}
  const centre = CENTRES[quantity] === 'c1' ? c1 : zeros(c1)
  const error = remembered(v, `steady ${quantity}`, [offset, centre], () =>
    v.map((_, i) => Math.sqrt(centre[i] ** 2 + (offset[i] ** 2 + v[i] ** 2) / 2)),
  )
  return { error }
}

/**
 * What to draw in place of an aliased curve: its envelope, or for a method that gives no C₁ its samples
 * unjoined. Undefined if the curve can be drawn as it is.
 */
export function unaliased(
  chart: Chart,
  one: Plotted,
  curves: Curves,
  quantity: QuantityName,
): Partial<Pick<Line, 'y' | 'radius' | 'error' | 'unjoined'>> | undefined {
  if (!isAliased(chart, one, curves, quantity)) return undefined
  const forced = withForce(one, curves)
  const radius = !missesDrive(one) && amplitudeOf(forced)
  if (!radius) return { unjoined: true }
  const envelope = {
    y: centreOf(forced, quantity),
    radius,
    ...(forceVaries(one.point) && movingEnvelope(one, forced, quantity)),
    ...steadyBand(chart, curves, quantity),
  }
  const [resolved, values] = [resolvedSamples(one), observe(quantity, curves)]
  if (resolved === 0 || !values) return envelope
  const y = envelope.y?.map((centre, i) => (i < resolved ? values[i] : centre))
  return { ...envelope, y, radius: envelope.radius.slice().fill(0, 0, resolved) }
}

export function envelopeName(quantity: QuantityName, plotted: Plotted[] = []): string | undefined {
  const forced = quantity !== 'v' && plotted.some(({ point }) => isForced(point))
  const names = forced ? { c1: 'C₁ + f ± R', zero: 'f ± R' } : { c1: 'C₁ ± R', zero: '±R' }
  return CENTRES[quantity] && names[CENTRES[quantity]]
}

/** Says why `drawn` stands in place of the curves, and how to get them. */
export function aliasingWords(
  plotted: Plotted[],
  drawn: string,
): Required<Pick<Drawing, 'remarks' | 'notes'>> {
  const samples = plotted.reduce((most, { point }) => Math.max(most, resolvingSamples(point)), 0)
  const period = plotted.some(missesDrive) ? 'the drive' : 'the period of 2π'
  return {
    remarks: [
      `The ${plotted.some(resolvedSamples) ? 'later ' : ''}samples are too far apart to resolve ${period}, so ${drawn}.`,
    ],
    notes:
      samples > LIMITS.samples || plotted.some(({ point }) => isLogSampled(point))
        ? []
        : [tip('More samples would show the oscillation itself.', { set: { samples } })],
  }
}

/** The words for whichever of these lines stand in for aliased curves. */
export function envelopeWords(
  plotted: Plotted[],
  lines: Line[],
  envelope: string,
): ReturnType<typeof aliasingWords> {
  const drawn = [
    lines.some(({ radius }) => radius) && `the envelope ${envelope} is drawn`,
    lines.some(({ unjoined }) => unjoined) &&
      (plotted.some(missesDrive)
        ? 'they are left unjoined'
        : 'those of a method that gives no R are left unjoined'),
  ].filter(Boolean)
  return drawn.length > 0 ? aliasingWords(plotted, drawn.join(', and ')) : { remarks: [], notes: [] }
}
