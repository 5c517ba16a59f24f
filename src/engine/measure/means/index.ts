// A quantity's last value, and its mean over a window.
import type { Chart } from '../../experiment/charts'
import { isFluctuation, isObservable, QUANTITIES, type ObservableName } from '../../model/observables'
import { besideExact } from '../fluctuations/index'
import { seriesFor } from '../fluctuations/spreads'
import { NOTHING, type Measurement } from '../measurement'
import { averagingWindow, errorsOf, holdsUntil, meanOf, valuesOf } from '../series'
import { measure } from '../statistics/jackknife'

const symbolOf = ({ quantities }: Chart) => QUANTITIES[quantities[0]].symbol

export const finals: Measurement = {
  numbers: {
    final: {
      label: 'Last value',
      title: (chart) => `Final ${symbolOf(chart)}`,
      name: ({ quantities }) => `final_${quantities[0]}`,
    },
  },
  settings: ['quantities'],
  needs: 'a method that gives the quantity',
  find({ point, series: stored, chart }) {
    const [quantity] = chart.quantities
    const [series] = seriesFor([quantity], point, [stored])
    const [value = NaN, error] = [valuesOf(series, quantity), errorsOf(series, quantity)].map((all) =>
      all?.at(-1),
    )
    const final = { value, error: Number.isNaN(error) ? undefined : error }
    if (!isFluctuation(quantity)) return { numbers: { final }, warnings: [] }
    const { reading, warnings } = besideExact(
      point,
      series,
      quantity,
      holdsUntil(series) < point.end ? NOTHING : final,
    )
    return { numbers: { final: reading }, warnings }
  },
  tables: {},
}

export const means: Measurement = {
  numbers: {
    mean: {
      label: 'Mean over the window',
      title: (chart) => `Time average of ${symbolOf(chart)}`,
      name: ({ quantities }) => `mean_${quantities[0]}`,
    },
  },
  settings: ['quantities', 'fit_from', 'fit_to'],
  covers: isObservable,
  needs: 'a method that gives the quantity',
  find({ point, t, series, chart }) {
    const quantity = chart.quantities[0] as ObservableName
    const mean = measure(point, t, series, quantity, averagingWindow(point, chart), (_, values) =>
      meanOf(values),
    )
    return { numbers: { mean }, warnings: [] }
  },
  tables: {
    summary: {
      help: 'the last value, and the mean over the window, at each sweep point; for a spread or Binder’s cumulant, the exact ring’s too',
      header: ['method', 'quantity', 'final', 'final_sem', 'mean', 'mean_sem', 'exact', 'exact_in_well'],
      numbers: ['final', 'mean'],
      eachQuantity: true,
      rows({ numbers: { final = NOTHING, mean = NOTHING } }, { point, series, chart }) {
        const exact = [false, true].map((well) =>
          mean.predictions?.find(({ inWell = false }) => inWell === well)?.at(point),
        )
        return [
          [series.method, chart.quantities[0], final.value, final.error, mean.value, mean.error, ...exact],
        ]
      },
    },
  },
}
