import { chartsOf, type Chart } from '../../engine/experiment/charts'
import { formatNumber } from '../../engine/experiment/field'
import { parseExperiment } from '../../engine/experiment/parse'
import { expandPoints, type Point } from '../../engine/experiment/point'
import { firstValue, shownRange, valueRange, type Scheduled } from '../../engine/experiment/schedule'
import type { Experiment } from '../../engine/experiment/schema'
import { combinations, givenValue } from '../../engine/experiment/sweep'
import { LONGEST_RESOLVING_GAP } from '../../engine/measure/statistics/time-average'
import { isObservable, OBSERVABLES } from '../../engine/model/observables'
import { PARAMETERS, type ScheduleKey, type SweepKey } from '../../engine/model/parameters'
import { reproducible, rounded } from '../../engine/rounding'

/** The choice of no measure. */
export const BY_HAND = {
  label: 'Time course',
  help: 'The simulation and the theories against time, from a start and for a length that you set.',
}

export const NEW_EXPERIMENT = parseExperiment({
  model: { theta: 0.9, delta: 0.1 },
  initial: { x0: 0.3, r: 0.1 },
  time: { end: 300, samples: 1001 },
})

/** Longer tables are edited as TOML: the form shows their first rows. */
export const MOST_ROWS = 100

/** An amplitude at which the response is still nearly linear. */
export const WEAK_DRIVE = 0.01

/** The value that the form's schedules cross, such as the critical temperature. */
export function middleOf(name: ScheduleKey): number {
  const { low, high } = PARAMETERS[name].schedule
  return (low + high) / 2
}

type Range = ReturnType<typeof valueRange>
/** Schedules by name, with their times as parts of the run. */
type Shapes = Record<string, [part: number, value: number][]>

function temperatureShapes({ lowest, highest }: Range): Shapes {
  const [usual, middle] = [PARAMETERS.theta.schedule, middleOf('theta')]
  const low = lowest < middle ? lowest : usual.low
  const high = highest > middle ? highest : usual.high
  // A cycle starts deep in a well and only just leaves it, so that x has not vanished by the time it returns.
  const [deep, beyond] = [Math.min(low, usual.low), middle + 0.4 * (usual.high - middle)]
  // prettier-ignore
  return {
    Quench: [[0, high], [1 / 4, high], [1 / 4, low]],
    Ramp: [[0, high], [1, low]],
    Cycle: [[0, deep], [1 / 2, beyond], [1, deep]],
  }
}

function forceShapes({ lowest, highest }: Range): Shapes {
  const peak = (highest >= -lowest ? highest : lowest) || PARAMETERS.force.schedule.high
  // prettier-ignore
  return {
    Step: [[0, 0], [1 / 4, 0], [1 / 4, peak]],
    Ramp: [[0, 0], [1, peak]],
    Loop: [[0, peak], [1 / 2, -peak], [1, peak]],
  }
}

const SHAPES: Record<ScheduleKey, (present: Range) => Shapes> = {
  theta: temperatureShapes,
  force: forceShapes,
}

/** The end as a schedule's times are written, before `stretch` multiplies both. */
const writtenEnd = ({ end, stretch }: Point) => (stretch === 1 ? end : reproducible(end / stretch))

/** Schedules to start from, which span the run. They keep the `constant` that they replace, where they can. */
export function schedulePresets(
  name: ScheduleKey,
  point: Point,
  constant?: number,
): Record<string, Scheduled | string> {
  const [end, shapes] = [writtenEnd(point), SHAPES[name](shownRange(constant ?? point[name], point.end))]
  const lists = Object.entries(shapes).map(([kind, knots]) => [
    kind,
    knots.map(([part, value]) => [part * end, value]),
  ])
  const [[, from], [, to]] = shapes.Ramp
  const short = (value: number) => formatNumber(rounded(value, 4))
  const Formula = `${short(to)} ${from < to ? '-' : '+'} ${short(Math.abs(from - to))}*exp(-t/${short(end / 4)})`
  return { ...Object.fromEntries(lists), Formula }
}

/** The first sweep point of each case, or of the experiment if it has no cases. */
export function firstPoints(experiment: Experiment): Point[] {
  const points = expandPoints(experiment)
  const each = points.length / (experiment.cases?.length ?? 1)
  return points.filter(({ index }) => index % each === 0)
}

/** About 15 samples in a period. */
const LARGEST_PHASE_STEP = 0.4
const INTERVALS = [1e3, 2e3, 5e3, 1e4, 2e4, 5e4, 1e5]
const SAMPLES_IN_A_DECADE = 10
/** Over all the points of a sweep. */
const MOST_INTERVALS = 1e6

const FEWEST_SAMPLES = INTERVALS[0] + 1

/**
 * The round number of samples that follows the oscillation and any drive up to the end.
 * If none is affordable, a chart has only the envelope, which takes few.
 */
function roundSamples(experiment: Experiment): number {
  const points = expandPoints(experiment)
  const [{ first }, latest] = [points[0], Math.max(...points.map(({ end }) => end))]
  if (first !== undefined)
    return 2 + Math.max(1, Math.round(SAMPLES_IN_A_DECADE * Math.log10(latest / first)))
  const fastest = (point: Point) => Math.max(1, point.drive_amplitude === 0 ? 0 : point.drive_frequency)
  const phase = Math.max(...points.map((point) => point.end * fastest(point)))
  const affordable = INTERVALS.filter((count) => count * points.length <= MOST_INTERVALS)
  const most = affordable.filter((count) => phase / count <= LONGEST_RESOLVING_GAP).at(-1)
  return 1 + (affordable.find((count) => phase / count <= LARGEST_PHASE_STEP) ?? most ?? INTERVALS[0])
}

/** Most measurements are gathered between the samples. These charts draw the oscillation, or take a number from it. */
function readsOscillation({ view, summary, quantities }: Chart): boolean {
  if (view === 'phase' || view === 'loop') return true
  const isRead =
    view === 'time' || view === 'residuals' || (view === 'summary' && ['mean', 'distance'].includes(summary))
  return (
    isRead && quantities.some((name) => name === 'x' || (isObservable(name) && OBSERVABLES[name].oscillates))
  )
}

export function samplesFor(experiment: Experiment): number {
  const follows = experiment.time.first !== undefined || chartsOf(experiment).some(readsOscillation)
  return follows ? roundSamples(experiment) : FEWEST_SAMPLES
}

/** Whether the samples are as the form would have set them, under these charts or earlier ones. */
export function hasAutomaticSamples(experiment: Experiment): boolean {
  return [FEWEST_SAMPLES, roundSamples(experiment)].some((count) => count === experiment.time.samples)
}

/** The value that a parameter has now, as it would be written: not stretched, nor moved by a start in equilibrium. */
export function presentValue(key: SweepKey, experiment: Experiment): number {
  const [point] = expandPoints(experiment)
  const written = combinations(experiment)[0][key] ?? (givenValue(experiment, key) as Scheduled | undefined)
  return firstValue(
    (typeof written === 'string' ? undefined : written) ??
      (key === 'end' ? writtenEnd(point) : (point[key] ?? 0.1)),
  )
}
