import { lacksPowers } from '../engine/ensemble/powers'
import { ringEquilibrium } from '../engine/equilibrium/ring'
import { OVERLAY_NAMES, type Chart } from '../engine/experiment/charts'
import { forceAt } from '../engine/experiment/force'
import type { Point } from '../engine/experiment/point'
import { valueAt } from '../engine/experiment/schedule'
import { CLOSED_FORMS, describes } from '../engine/laws/closed-forms'
import { exactFluctuations } from '../engine/laws/exact-fluctuations'
import { LAWS } from '../engine/laws/laws'
import { distanceFrom } from '../engine/measure/distance/index'
import { relativeEntropy } from '../engine/measure/entropy/index'
import { escapeStatistics, escapeTime } from '../engine/measure/escape/statistics'
import { fitSeries, hasRate } from '../engine/measure/fits/fit'
import { DEFAULT_LAW } from '../engine/measure/fits/window'
import {
  EARLIER_VERSION,
  FLUCTUATION_COLUMNS,
  fluctuationColumns,
  seriesFor,
} from '../engine/measure/fluctuations/spreads'
import { loopArea } from '../engine/measure/hysteresis/index'
import { summarise, summaryCaveat } from '../engine/measure/means/summary'
import { responseOf } from '../engine/measure/response/index'
import { referenceOf, simulationOf, windowOf } from '../engine/measure/series'
import { positionHistogram } from '../engine/measure/statistics/histogram'
import { freeEnergies, jarzynskiWarning, workOf } from '../engine/measure/work/jarzynski'
import { COLUMNS, isFluctuation, isObservable, type Curves } from '../engine/model/observables'
import type { Matrix, Paths, PointResult, Series } from '../engine/result'
import { keptC2Caveat } from '../engine/stochastic/caveats'
import { GATHERED_TABLES } from './gathered-tables'

export type CsvValue = string | number | undefined

/** Rows for one sweep point. A table's choices, such as a fit's window, are those of a chart. */
export interface Table {
  help: string
  header: readonly string[]
  /** What to do if there are no rows. */
  needs: string
  /** What the user must be told of a series' rows, since CSV has no place for it. */
  caveat?(series: Series, point: Point, t: Float64Array, chart: Chart): string | undefined
  rows(point: Point, result: PointResult, chart: Chart): Iterable<CsvValue[]>
}

const ensembleIn = (series: Series[]) => simulationOf({ series })?.ensemble

function* pathRows({ t, x, v, c1 }: Paths, ...more: Matrix[]): Generator<CsvValue[]> {
  for (let at = 0; at < x.data.length; at++) {
    const values = [x, v, c1, ...more].map(({ data }) => data[at])
    yield [Math.floor(at / t.length) + 1, t[at % t.length], ...values]
  }
}

const SERIES_COLUMNS = [...COLUMNS, ...FLUCTUATION_COLUMNS]

export const TABLES = {
  series: {
    help: 'every method at every time',
    header: ['method', 't', ...SERIES_COLUMNS],
    needs: 'a run that has begun',
    caveat: ({ ensemble }) => (ensemble && lacksPowers(ensemble) ? EARLIER_VERSION : undefined),
    *rows(point, { t, series }) {
      for (const one of series) {
        const columns: Curves = { ...one.columns, ...fluctuationColumns(point, one) }
        const arrays = SERIES_COLUMNS.map((name) => columns[name])
        for (let i = 0; i < t.length; i++) yield [one.method, t[i], ...arrays.map((array) => array?.[i])]
      }
    },
  },
  trajectories: {
    help: 'the single trajectories that were kept',
    header: ['trajectory', 't', 'x', 'v', 'c1', 'c2'],
    needs: 'a simulation with stochastic.keep above 0',
    caveat: keptC2Caveat,
    *rows(_, { series }) {
      const kept = ensembleIn(series)?.kept
      if (kept) yield* pathRows(kept, kept.c2)
    },
  },
  snapshots: {
    help: 'many trajectories at a few times',
    header: ['trajectory', 't', 'x', 'v', 'c1', 'work'],
    needs: 'a simulation',
    *rows(_, { series }) {
      const snapshots = ensembleIn(series)?.snapshots
      if (snapshots) yield* pathRows(snapshots, workOf(snapshots))
    },
  },
  profile: {
    help: 'the correlations against n',
    header: ['method', 't', 'n', 'c', 'c_sem'],
    needs: 'profile.times in the experiment',
    *rows(_, { series }) {
      for (const { method, profile } of series) {
        if (!profile) continue
        const { t, c, sem } = profile
        for (let at = 0; at < c.data.length; at++) {
          yield [method, t[Math.floor(at / c.columns)], (at % c.columns) + 1, c.data[at], sem?.data[at]]
        }
      }
    },
  },
  distances: {
    help: 'each method’s distance from the reference, also in standard errors',
    header: ['method', 'reference', 'quantity', 'largest', 'at_t', 'rms', 'largest_in_sem', 'rms_in_sem'],
    needs: 'two methods that have the quantity, one of them the reference',
    *rows(point, { t, series: stored }, chart) {
      const series = seriesFor(chart.quantities, point, stored)
      const reference = referenceOf(chart, { series })
      for (const one of series) {
        for (const quantity of chart.quantities) {
          const distance = reference && one !== reference && distanceFrom(one, reference, quantity)
          if (!distance) continue
          const { largest, sample, rms, inErrors } = distance
          yield [
            one.method,
            reference.method,
            quantity,
            largest,
            t[sample],
            rms,
            inErrors?.largest,
            inErrors?.rms,
          ]
        }
      }
    },
  },
  fits: {
    help: 'a law fitted to each method, beside the predicted rate',
    header: [
      'method',
      'quantity',
      'law',
      'from',
      'to',
      'rate',
      'rate_sem',
      'predicted_rate',
      'prefactor',
      'baseline',
      'predicted_by',
      'note',
    ],
    needs: 'a method that gives the quantity',
    *rows(point, { t, series }, chart) {
      const law = chart.fit ?? DEFAULT_LAW
      const request = { law, quantity: chart.quantities[0], window: windowOf(chart) }
      for (const one of series) {
        const fit = fitSeries(point, t, one, request)
        if (!fit) continue
        const start = [one.method, fit.quantity, law]
        if (!hasRate(fit)) {
          yield [...start, ...Array<CsvValue>(8).fill(undefined), `No rate. ${fit.reason}`]
          continue
        }
        const { window, rate, error, predicted, prefactor, baseline, warning } = fit
        const numbers = [window.from, window.to, rate, error, predicted?.rate, prefactor, baseline]
        yield [...start, ...numbers, predicted && LAWS[predicted.law].label, warning]
      }
    },
  },
  summary: {
    help: 'the last value, and the mean over the window, at each sweep point; for a spread or Binder’s cumulant, the exact ring’s too',
    header: ['method', 'quantity', 'final', 'final_sem', 'mean', 'mean_sem', 'exact', 'exact_in_well'],
    needs: 'a run that has begun',
    caveat(series, point, t, chart) {
      const caveats = chart.quantities
        .filter(isFluctuation)
        .map((name) =>
          summaryCaveat(
            point,
            series,
            name,
            summarise('mean', point, t, series, { quantity: name, window: windowOf(chart) }),
          ),
        )
      return caveats.find(Boolean)
    },
    *rows(point, { t, series }, chart) {
      const ring = chart.quantities.some(isFluctuation) ? exactFluctuations(point) : undefined
      for (const one of series) {
        for (const quantity of chart.quantities) {
          const request = { quantity, window: windowOf(chart) }
          const [last, mean] = (['final', 'mean'] as const).map((name) =>
            summarise(name, point, t, one, request),
          )
          const exact = isFluctuation(quantity) ? ring?.[quantity] : undefined
          yield [
            one.method,
            quantity,
            last.value,
            last.error,
            mean.value,
            mean.error,
            exact?.whole,
            exact?.well,
          ]
        }
      }
    },
  },
  escapes: {
    help: 'each trajectory’s escape time and well (0 if it has not escaped)',
    header: ['trajectory', 't', 'well'],
    needs: 'a simulation with escape.threshold',
    *rows(_, { series }) {
      const { time = [], well = [] } = ensembleIn(series)?.escapes ?? {}
      for (let i = 0; i < time.length; i++) yield [i + 1, time[i], well[i]]
    },
  },
  'escape-medians': {
    help: 'the median escape time with its 68% interval, and the wells chosen',
    header: ['method', 'median', 'low', 'high', 'positive', 'negative', 'not_escaped'],
    needs: 'escape.threshold in the experiment',
    *rows({ escapeThreshold }, { t, series }) {
      if (escapeThreshold === undefined) return
      for (const one of series) {
        const escapes = one.ensemble?.escapes && escapeStatistics(one.ensemble.escapes)
        const interval = [0, 1].map((end) =>
          escapes && escapes.interval[end] < Infinity ? escapes.interval[end] : NaN,
        )
        const median = escapes?.median ?? escapeTime(t, one, escapeThreshold)
        yield [one.method, median, ...interval, escapes?.positive, escapes?.negative, escapes?.remaining]
      }
    },
  },
  histogram: {
    help: 'the ensemble’s density of x, beside the exact P(x) at each bin’s centre',
    header: ['t', 'x_from', 'x_to', 'density', 'density_sem', 'equilibrium'],
    needs: 'a simulation of a free oscillator that has reached a snapshot',
    *rows(point, { series }, { at }) {
      const ensemble = ensembleIn(series)
      const found = ensemble && positionHistogram(ensemble.snapshots, at)
      if (!found || point.clamped) return
      const { t, edges, density, error } = found
      const ring = ringEquilibrium(valueAt(point.theta, t), point.spins, forceAt(point, t))
      for (let i = 0; i < density.length; i++) {
        // The error is that of independent trajectories.
        const sem = ensemble.independent ? error[i] : NaN
        yield [t, edges[i], edges[i + 1], density[i], sem, ring.density((edges[i] + edges[i + 1]) / 2)]
      }
    },
  },
  entropy: {
    help: 'a coarse-grained estimate of the relative entropy to equilibrium',
    header: ['t', 'coarse_grained_entropy', 'sampling_floor'],
    needs: 'a simulation',
    *rows(point, { series }) {
      const ensemble = ensembleIn(series)
      if (!ensemble) return
      const { t, value, floor } = relativeEntropy(point, ensemble)
      for (let i = 0; i < t.length; i++) yield [t[i], value[i], floor[i]]
    },
  },
  'free-energy': {
    help: 'the mean work and Jarzynski’s estimate at each snapshot, beside the exact change of free energy',
    header: ['t', 'mean_work', 'jarzynski', 'jarzynski_sem', 'exact'],
    needs: 'a simulation',
    caveat: ({ ensemble }, point) => ensemble && jarzynskiWarning(point, freeEnergies(point, ensemble)),
    *rows(point, { series }) {
      const ensemble = ensembleIn(series)
      for (const { t, meanWork, value, error, exact } of ensemble ? freeEnergies(point, ensemble) : []) {
        yield [t, meanWork, value, error, exact]
      }
    },
  },
  response: {
    help: 'the gain and phase of x at the drive’s frequency, beside the linear response',
    header: ['method', 'gain', 'gain_sem', 'phase', 'phase_sem', 'predicted_gain', 'predicted_phase'],
    needs: 'model.drive_amplitude in the experiment, and a run that has reached the end of the window',
    caveat: (series, point, t, chart) => responseOf(point, t, series, windowOf(chart))?.warning,
    *rows(point, { t, series }, chart) {
      for (const one of series) {
        const found = responseOf(point, t, one, windowOf(chart))
        if (!found) continue
        const { gain, phase, predicted } = found
        yield [
          one.method,
          gain.value,
          gain.error,
          phase.value,
          phase.error,
          predicted?.gain,
          predicted?.phase,
        ]
      }
    },
  },
  loops: {
    help: 'the area of the last loop of x against f, which is the work done in that cycle',
    header: ['method', 'from', 'to', 'area', 'area_sem'],
    needs: 'a finished run whose force has a cycle, either in its schedule or as a drive',
    caveat: (series, point, t) => loopArea(point, t, series)?.warning,
    *rows(point, { t, series }) {
      for (const one of series) {
        const loop = loopArea(point, t, one)
        if (loop) yield [one.method, loop.cycle.from, loop.cycle.to, loop.value, loop.error]
      }
    },
  },
  ...GATHERED_TABLES,
  'closed-forms': {
    help: 'the chart’s overlays, or else every closed form that holds',
    header: ['form', 'quantity', 't', 'value'],
    needs: 'a closed form of the quantity',
    *rows(point, { t, series }, { overlays, quantities }) {
      const amplitude = series.find(({ columns }) => columns.amplitude)?.columns.amplitude
      for (const name of overlays ?? OVERLAY_NAMES.filter((form) => CLOSED_FORMS[form].applies(point))) {
        if (!describes(name, point)) continue
        const form = CLOSED_FORMS[name]
        for (const quantity of quantities
          .filter(isObservable)
          .filter((one) => form.quantities.includes(one))) {
          const shape = form.shape(point, quantity, amplitude && { t, amplitude })
          if ('time' in shape) yield [name, quantity, shape.time, undefined]
          else for (const time of t) yield [name, quantity, time, shape.at(time)]
        }
      }
    },
  },
} satisfies Record<string, Table>

export type TableName = keyof typeof TABLES
