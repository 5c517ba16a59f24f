// A method's line against time. It ends where a theory says that it no longer holds.
import { groupedBy } from '../engine/collections'
import { layoutOf, samplesIn } from '../engine/ensemble/layout'
import type { Chart } from '../engine/experiment/charts'
import { inWords } from '../engine/experiment/field'
import { holdsUntil, samplesWithin } from '../engine/measure/series'
import type { QuantityName } from '../engine/model/observables'
import { printNumber } from '../engine/print'
import { remembered } from '../engine/remembered'
import type { Series } from '../engine/result'
import type { Line } from './figure'
import { outsideItsRange } from './looks'
import { bandOf, onTimeAxis, timeFactor } from './quantities'
import { curveLabel, methodLook, placeLabel, type Plotted, type Variant } from './scene'

/** A series' line with its band. `shape` has its values, and whatever else differs from a plain line. */
export function timeLine(
  chart: Chart,
  family: Plotted & { variant: Variant },
  series: Series,
  quantity: QuantityName,
  shape: Pick<Line, 'y'> & Partial<Line>,
): Line {
  const [x, error] = [onTimeAxis(chart, family, family.t), bandOf(series, quantity, chart.bands)]
  const line: Line = { kind: 'line', ...methodLook(series.method, family.variant), x, error, ...shape }
  return cutWhereInvalid(quantity === 'binder' ? withoutGaps(line, family) : line, chart, family, series)
}

/** A long simulation has Binder's cumulant at some samples only. This is a line of it through just those. */
function withoutGaps(line: Line, { point }: Plotted): Line {
  const { groups } = layoutOf(point)
  if (groups.stride === 1) return line
  const picked = (values: Float64Array) => Float64Array.from(samplesIn(groups), (sample) => values[sample])
  return { ...line, x: picked(line.x), y: picked(line.y), error: line.error && picked(line.error) }
}

function cutWhereInvalid(line: Line, chart: Chart, one: Plotted, series: Series): Line {
  const until = holdsUntil(series)
  if (until >= one.point.end) return line
  const [, end] = samplesWithin(line.x, { from: 0, to: until * timeFactor(chart, one) })
  if (end <= 1) return outsideItsRange({ ...line, error: undefined })
  return { ...line, y: remembered(line.y, 'cut', [end], () => line.y.slice().fill(NaN, end)) }
}

export function validityRemarks(chart: Chart, plotted: Plotted[]): string[] {
  const failing = plotted.flatMap((place) =>
    place.series
      .filter((one) => holdsUntil(one) < place.point.end && !chart.hidden?.includes(one.method))
      .map((one) => ({ one, where: placeLabel(place) })),
  )
  return groupedBy(failing, ({ one }) => one.method).map((group) => {
    const times = group.map(({ one, where }) => `${printNumber(holdsUntil(one), 3)}${where && ` (${where})`}`)
    return `${curveLabel(group[0].one.method, {})} holds only until t = ${inWords(times)}.`
  })
}
