// The first passage of C₁ over a threshold: when it comes, at what force, and how long after cooling through θ = 1.
import { forceAt, forceVaries } from '../../experiment/force'
import { initialCorrelations, type Point } from '../../experiment/point'
import { towardsEscape } from '../../experiment/thresholds'
import { listValues } from '../../format'
import { coolingOf, predictedDelay } from '../../laws/cooling'
import {
  rowsOf,
  type Findings,
  type Measurement,
  type Prediction,
  type Reading,
  type Subject,
} from '../measurement'
import { runLonger, warningsAmong, type Warning } from '../warning'
import {
  escapeForces,
  escapeStatistics,
  escapeTime,
  medianEscapeForce,
  type EscapeStatistics,
} from './statistics'

export interface FoundEscape extends Findings {
  numbers: { escape: Reading; delay?: Reading; escape_force?: Reading }
  /** Of a simulation. A theory has just its one time. */
  statistics?: EscapeStatistics
}

function startsEscaped(point: Point, threshold: number): Warning | undefined {
  const [c1] = initialCorrelations(point, 1)
  // A start in both wells leaves the choice to each trajectory.
  if (towardsEscape(point, c1) < threshold || (point.escapeTo && point.equilibrium === 'both'))
    return undefined
  return {
    kind: 'starts-escaped',
    cause: 'The ring starts beyond the escape threshold, so it counts as escaped at once.',
    remedy: { set: { escapeTo: c1 > 0 ? 'negative' : 'positive' } },
  }
}

function find({ point, t, series }: Subject): FoundEscape | undefined {
  const { escapeThreshold } = point
  if (escapeThreshold === undefined) return undefined
  const escapes = series.ensemble?.escapes
  const statistics = escapes && escapeStatistics(escapes)
  const [value, error] = [statistics?.median ?? escapeTime(t, series, escapeThreshold), statistics?.error]
  const isLate = Number.isNaN(value) && series.state === 'complete' && series.columns.c1 !== undefined
  const late = value - (coolingOf(point)?.time ?? NaN)
  const predictions: Prediction[] = [{ law: 'cooling-delay', at: (where) => predictedDelay(where) ?? NaN }]
  const cause = 'Fewer than half of the trajectories have escaped, so there is no median.'
  const instead = isLate ? 'past the end' : undefined
  const force = () =>
    escapes ? medianEscapeForce(point, escapes) : { value: value >= 0 ? forceAt(point, value) : NaN }
  return {
    numbers: {
      escape: { value, error, instead },
      escape_force: forceVaries(point) ? { ...force(), instead } : undefined,
      delay: late > 0 ? { value: late, error, predictions } : undefined,
    },
    warnings: warningsAmong(
      isLate && statistics && { kind: 'no-median', cause, remedy: runLonger(point) },
      startsEscaped(point, escapeThreshold),
    ),
    details: statistics && {
      'To x > 0': String(statistics.positive),
      'To x < 0': String(statistics.negative),
      'Not escaped': String(statistics.remaining),
    },
    statistics,
  }
}

export const escape: Measurement<FoundEscape> = {
  numbers: {
    escape: { label: 'Median escape time', name: () => 'median', views: ['escape', 'escape-median'] },
    delay: { label: 'Median delay of ordering', views: ['delay'] },
    escape_force: { label: 'Median force at escape', views: ['escape-force', 'escape-force-median'] },
  },
  settings: [],
  askedBy: ['escapeThreshold'],
  needs: 'an escape threshold',
  find,
  tables: {
    escapes: {
      help: 'each trajectory’s escape time, its well (0 if it has not escaped), and the force at that time',
      header: ['trajectory', 't', 'well', 'force'],
      needs: 'a simulation with an escape threshold',
      rows(_, { point, series }) {
        const escapes = series.ensemble?.escapes
        if (!escapes) return []
        const { time, well } = escapes
        return rowsOf(
          time.map((_, i) => i + 1),
          time,
          well,
          escapeForces(point, escapes),
        )
      },
    },
    'escape-medians': {
      help: 'the median escape time with its 68% interval, the wells chosen, and the median force at escape if the force changes',
      header: [
        'method',
        'median',
        'low',
        'high',
        'positive',
        'negative',
        'not_escaped',
        'force',
        'force_sem',
      ],
      brief: true,
      rows({ numbers, statistics }, { series }) {
        const { interval = [NaN, NaN], positive, negative, remaining } = statistics ?? {}
        const ends = interval.map((end) => (end < Infinity ? end : NaN))
        const { value, error } = numbers.escape_force ?? {}
        return [[series.method, numbers.escape.value, ...ends, positive, negative, remaining, value, error]]
      },
    },
  },
  sentence(computed) {
    const thresholds = computed.flatMap(({ point }) => point.escapeThreshold ?? [])
    if (thresholds.length === 0) return undefined
    const passing = { either: '|C₁|', positive: 'C₁', negative: '−C₁' }[
      computed[0].point.escapeTo ?? 'either'
    ]
    return `Escape times are first passages of ${passing} over ${listValues(thresholds)}.`
  },
}
