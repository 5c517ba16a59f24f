// The tables of what a result holds, and of closed forms. The measurements bring their own.
import { lacksPowers } from '../engine/ensemble/powers'
import { ringEquilibrium } from '../engine/equilibrium/ring'
import { OVERLAY_NAMES, type Chart } from '../engine/experiment/charts'
import { forceAt } from '../engine/experiment/force'
import { valueAt } from '../engine/experiment/schedule'
import { CLOSED_FORMS, describes } from '../engine/laws/closed-forms'
import { lawAllows } from '../engine/laws/laws'
import { EARLIER_VERSION, fluctuationColumns } from '../engine/measure/fluctuations/spreads'
import { roughErrors, type Cell, type Place, type TableInfo } from '../engine/measure/measurement'
import { errorsOf, simulationOf, valuesOf } from '../engine/measure/series'
import { positionHistogram } from '../engine/measure/statistics/histogram'
import { noSeries } from '../engine/measure/switching/flux'
import type { Warning } from '../engine/measure/warning'
import { workOf } from '../engine/measure/work/jarzynski'
import { isObservable, SERIES_COLUMNS, type Curves } from '../engine/model/observables'
import type { Matrix, Paths, Series } from '../engine/result'
import { keptC2Warning } from '../engine/stochastic/caveats'

export interface StoredTable extends TableInfo {
  warning?(series: Series): Warning | undefined
  rows(place: Place, chart: Chart): Iterable<Cell[]>
}

const ensembleIn = (series: Series[]) => simulationOf({ series })?.ensemble

function* pathRows({ t, x, v, c1 }: Paths, ...more: Matrix[]): Generator<Cell[]> {
  for (let at = 0; at < x.data.length; at++) {
    const values = [x, v, c1, ...more].map(({ data }) => data[at])
    yield [Math.floor(at / t.length) + 1, t[at % t.length], ...values]
  }
}

export const STORED_TABLES: Record<string, StoredTable> = {
  series: {
    help: 'every method at every time',
    header: ['method', 't', ...SERIES_COLUMNS],
    needs: 'a run that has begun',
    warning: (series) =>
      noSeries(series) ??
      (series.ensemble && lacksPowers(series.ensemble) ? EARLIER_VERSION : roughErrors(series)),
    *rows({ point, t, series }) {
      for (const one of series) {
        const walls = { walls: valuesOf(one, 'walls'), walls_sem: errorsOf(one, 'walls') }
        const columns: Curves = { ...one.columns, ...fluctuationColumns(point, one), ...walls }
        const arrays = SERIES_COLUMNS.map((name) => columns[name])
        for (let i = 0; i < t.length; i++) yield [one.method, t[i], ...arrays.map((array) => array?.[i])]
      }
    },
  },
  trajectories: {
    help: 'the single trajectories that were kept',
    header: ['trajectory', 't', 'x', 'v', 'c1', 'c2'],
    needs: 'a simulation that keeps single trajectories',
    setBy: 'keep',
    warning: keptC2Warning,
    *rows({ series }) {
      const kept = ensembleIn(series)?.kept
      if (kept) yield* pathRows(kept, kept.c2)
    },
  },
  snapshots: {
    help: 'many trajectories at a few times',
    header: ['trajectory', 't', 'x', 'v', 'c1', 'work'],
    needs: 'a simulation, other than of the reactive flux',
    *rows({ series }) {
      const snapshots = ensembleIn(series)?.snapshots
      if (snapshots) yield* pathRows(snapshots, workOf(snapshots))
    },
  },
  profile: {
    help: 'the correlations against n',
    header: ['method', 't', 'n', 'c', 'c_sem'],
    needs: 'times at which to record Cₙ',
    setBy: 'profileTimes',
    *rows({ series }) {
      for (const { method, profile } of series) {
        if (!profile) continue
        const { t, c, sem } = profile
        for (let at = 0; at < c.data.length; at++) {
          yield [method, t[Math.floor(at / c.columns)], (at % c.columns) + 1, c.data[at], sem?.data[at]]
        }
      }
    },
  },
  histogram: {
    help: 'the ensemble’s density of x, beside the exact P(x) at each bin’s centre',
    header: ['t', 'x_from', 'x_to', 'density', 'density_sem', 'equilibrium'],
    needs: 'a simulation of a free oscillator that has reached a snapshot',
    *rows({ point, series }, { at }) {
      const ensemble = ensembleIn(series)
      const found = ensemble && positionHistogram(ensemble.snapshots, at)
      if (!found || !lawAllows('exact-ring', point)) return
      const { t, edges, density, error } = found
      const ring = ringEquilibrium(valueAt(point.theta, t), point.spins, forceAt(point, t))
      for (let i = 0; i < density.length; i++) {
        // The error is that of independent trajectories.
        const sem = ensemble.independent ? error[i] : NaN
        yield [t, edges[i], edges[i + 1], density[i], sem, ring.density((edges[i] + edges[i + 1]) / 2)]
      }
    },
  },
  'closed-forms': {
    help: 'the chart’s overlays, or else every closed form that holds',
    header: ['form', 'quantity', 't', 'value'],
    needs: 'a closed form of the quantity',
    *rows({ point, t, series }, { overlays, quantities }) {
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
}
