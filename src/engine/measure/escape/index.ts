// The first passage of |C₁| over a threshold, and how long after cooling through θ = 1 it comes.
import { coolingOf, predictedDelay } from '../../laws/cooling'
import {
  setting,
  type Findings,
  type Measurement,
  type Prediction,
  type Reading,
  type Subject,
} from '../measurement'
import { runLonger, warningsAmong } from '../warning'
import { escapeStatistics, escapeTime, type EscapeStatistics } from './statistics'

export interface FoundEscape extends Findings {
  numbers: { escape: Reading; delay?: Reading }
  /** Of a simulation. A theory has just its one time. */
  statistics?: EscapeStatistics
}

function find({ point, t, series }: Subject): FoundEscape | undefined {
  const { escapeThreshold } = point
  if (escapeThreshold === undefined) return undefined
  const statistics = series.ensemble?.escapes && escapeStatistics(series.ensemble.escapes)
  const [value, error] = [statistics?.median ?? escapeTime(t, series, escapeThreshold), statistics?.error]
  const isLate = Number.isNaN(value) && series.state === 'complete' && series.columns.c1 !== undefined
  const late = value - (coolingOf(point)?.time ?? NaN)
  const predictions: Prediction[] = [{ law: 'cooling-delay', at: (where) => predictedDelay(where) ?? NaN }]
  const cause = 'Fewer than half of the trajectories have escaped, so there is no median.'
  return {
    numbers: {
      escape: { value, error, instead: isLate ? 'past the end' : undefined },
      delay: late > 0 ? { value: late, error, predictions } : undefined,
    },
    warnings: warningsAmong(isLate && statistics && { kind: 'no-median', cause, remedy: runLonger(point) }),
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
  },
  settings: [],
  askedBy: 'escapeThreshold',
  needs: setting('escapeThreshold'),
  find,
  tables: {
    escapes: {
      help: 'each trajectory’s escape time and well (0 if it has not escaped)',
      header: ['trajectory', 't', 'well'],
      needs: 'a simulation with escape.threshold',
      *rows(_, { series }) {
        const { time = [], well = [] } = series.ensemble?.escapes ?? {}
        for (let i = 0; i < time.length; i++) yield [i + 1, time[i], well[i]]
      },
    },
    'escape-medians': {
      help: 'the median escape time with its 68% interval, and the wells chosen',
      header: ['method', 'median', 'low', 'high', 'positive', 'negative', 'not_escaped'],
      brief: true,
      rows({ numbers, statistics }, { series }) {
        const { interval = [NaN, NaN], positive, negative, remaining } = statistics ?? {}
        const ends = interval.map((end) => (end < Infinity ? end : NaN))
        return [[series.method, numbers.escape.value, ...ends, positive, negative, remaining]]
      },
    },
  },
  sentence(computed) {
    const threshold = computed.at(0)?.point.escapeThreshold
    return threshold ? `Escape times are first passages of |C₁| over ${threshold}.` : undefined
  },
}
