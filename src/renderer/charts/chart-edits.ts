import { newChart, type Chart } from '../../engine/experiment/charts'
import { VIEWS } from '../../figure/views/registry'

/** Settings after whose change a zoom into the old axes would show nothing of use. */
const RESCALES: Partial<Record<keyof Chart, ('x_range' | 'y_range')[]>> = {
  quantities: ['y_range'],
  reference: ['y_range'],
  summary: ['y_range'],
  trend_baseline: ['y_range'],
  log_y: ['y_range'],
  log_x: ['x_range'],
  time_axis: ['x_range'],
  against: ['x_range'],
}

/** A chart with some settings changed, where undefined restores a default. It shares nothing with the old. */
export function edited(chart: Chart, changes: Partial<Chart>): Chart {
  const { view = chart.view } = changes
  const { title, quantities, time_axis, points, experiments } = chart
  const kept: Partial<Chart> =
    view === chart.view
      ? { ...chart }
      : { title, quantities, time_axis, points, experiments, ...VIEWS[view].start }
  if (view !== chart.view && VIEWS[view].wholeSweep) delete kept.points
  for (const key of Object.keys(changes))
    for (const range of RESCALES[key as keyof Chart] ?? []) delete kept[range]
  const given = Object.entries({ ...kept, ...changes }).filter(([, value]) => value !== undefined)
  return newChart(Object.fromEntries(given))
}

type Look = NonNullable<Chart['curves']>[number]

/** A chart's `curves` with one curve's look changed. A look that sets nothing is dropped. */
export function restyled(
  curves: Look[] | undefined,
  curve: string,
  changes: Partial<Look>,
): Look[] | undefined {
  const look = { ...curves?.find((one) => one.curve === curve), ...changes }
  const set = Object.entries(look).filter(([key, value]) => key !== 'curve' && value !== undefined)
  const others = curves?.filter((one) => one.curve !== curve) ?? []
  const all = set.length > 0 ? [...others, { curve, ...Object.fromEntries(set) }] : others
  return all.length > 0 ? all : undefined
}

/** A list with an item put in or taken out, in the order of `all`. Undefined if that leaves none. */
export function switched<Item>(
  all: readonly Item[],
  chosen: readonly Item[] | undefined,
  item: Item,
): Item[] | undefined {
  const before = new Set(chosen)
  const list = all.filter((one) => before.has(one) !== (one === item))
  return list.length > 0 ? list : undefined
}
