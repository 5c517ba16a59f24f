import type { Chart } from '../../engine/experiment/charts'
import { inWords } from '../../engine/experiment/field'
import {
  errorColumn,
  OBSERVABLE_NAMES,
  OBSERVABLES,
  type ObservableName,
} from '../../engine/model/observables'
import type { Line } from '../figure'
import { timeFits } from '../fits'
import { timeOverlays } from '../overlays'
import { bandOf, curveOf, onTimeAxis, timeAxis } from '../quantities'
import { methodLook, variantsOf, type Scene, type View } from '../scene'
import { trajectoryLines } from '../trajectories'

/** With fewer than about four samples in the period of 2π, the samples themselves alias. */
const LONGEST_SAMPLE_STEP = 1.6

const WITH_SPREAD = OBSERVABLE_NAMES.filter((name) => errorColumn(name, 'sd'))

const quantitiesOf = (chart: Chart): ObservableName[] => [...new Set(chart.quantities)]
const symbolsOf = (chart: Chart): string =>
  quantitiesOf(chart)
    .map((name) => OBSERVABLES[name].symbol)
    .join(', ')

function remarks({ chart, plotted }: Scene): string[] {
  const swings = chart.quantities.some((name) => OBSERVABLES[name].oscillates)
  const sparse = swings && plotted.some(({ point }) => point.end / (point.samples - 1) > LONGEST_SAMPLE_STEP)
  const spreadless = chart.bands === 'sd' && chart.quantities.some((name) => !WITH_SPREAD.includes(name))
  return [
    sparse &&
      'The samples are too far apart to follow the period of 2π. Ask for more of them, or show the amplitude.',
    spreadless &&
      `The spread of single trajectories is recorded for ${inWords(WITH_SPREAD.map((name) => OBSERVABLES[name].symbol))} only.`,
  ].filter((note) => typeof note === 'string')
}

export const time: View = {
  label: 'Time series',
  manyQuantities: true,
  options: (chart) => [
    'quantities',
    'time_axis',
    'bands',
    'single_trajectories',
    'overlays',
    'fit',
    ...(chart.fit ? (['fit_from'] as const) : []),
  ],
  name: (chart) => `${symbolsOf(chart)} against ${timeAxis(chart).label}`,
  draw(scene) {
    const { chart, plotted } = scene
    const quantities = quantitiesOf(chart)
    const nameOf = (key: ObservableName) =>
      quantities.length > 1 ? { key, label: OBSERVABLES[key].symbol } : undefined
    const families = variantsOf(plotted, () => quantities, nameOf)
    const means = families.flatMap((family) =>
      family.series.flatMap((series): Line[] => {
        const y = curveOf(series, family.part)
        const [x, error] = [onTimeAxis(chart, family, family.t), bandOf(series, family.part, chart.bands)]
        return y ? [{ kind: 'line', ...methodLook(series.method, family.variant), x, y, error }] : []
      }),
    )
    const singles = trajectoryLines(chart, families, (family, curve) => ({
      x: onTimeAxis(chart, family, family.t),
      y: curve(family.part),
    }))
    const overlays = timeOverlays(scene)
    const fits = timeFits(
      chart,
      families.filter(({ part }) => part === quantities[0]),
    )
    const lacking =
      means.length === 0 && plotted.some(({ series }) => series.some(({ state }) => state === 'complete'))
    return {
      x: timeAxis(chart),
      y: { label: symbolsOf(chart) },
      marks: [...singles.lines, ...means, ...fits.marks, ...overlays.marks],
      tables: fits.tables,
      notes: [...fits.notes, ...overlays.notes, ...singles.notes, ...remarks(scene)],
      missing: lacking
        ? `No method that has run gives ${symbolsOf(chart)}. Choose another quantity or method.`
        : undefined,
    }
  },
}
