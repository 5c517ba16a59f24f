// The lines of a chart's trends. readings.ts has their table.
import type { Chart } from '../engine/experiment/charts'
import { questionsOfChart, readingOf, type Question } from '../engine/measure/questions'
import type { SweepAxis } from '../engine/measure/trend/axis'
import { slopeLabel } from '../engine/measure/trend/fit'
import { trendAlong } from '../engine/measure/trend/index'
import { METHODS } from '../engine/model/methods'
import { printMeasured, printNumber } from '../engine/print'
import type { Line, Mark } from './figure'
import { evenly, evenlyInLog } from './quantities'
import { doubt } from './readings'
import { curveLabel, type Drawing } from './scene'
import { mapped, type Family } from './sweeps'

const CORNERS = 100

/** Beside a simulation, a theory is a line already, and its trend is only in the table. */
export function trendMarks(families: Family[], question: Question, axis: SweepAxis): Mark[] {
  const { trend: law, hidden = [] } = question.chart
  if (!law) return []
  const isOfLogarithm = question.isLogarithm
  return families.flatMap(({ plotted, variant }) => {
    const shown = plotted[0].experiment.methods.filter((method) => !hidden.includes(method))
    const all = shown.flatMap((method) => trendAlong(question, method, axis, plotted, readingOf) ?? [])
    const fitted = all.filter(({ slope }) => Number.isFinite(slope.value))
    const noisy = fitted.filter(({ slope }) => slope.error !== undefined)
    const drawn = noisy.length > 0 ? noisy : fitted
    return drawn.map(({ method, slope, chiSquared, x, at, ...rest }): Line => {
      const [low, high] = [x[0], x[x.length - 1]]
      const places = Float64Array.of(
        ...evenly(low, high, CORNERS),
        ...(low > 0 ? evenlyInLog(low, high, CORNERS) : []),
      ).sort()
      const stated = `${slopeLabel(law)} ${printMeasured(slope.value, slope.error)}${doubt([...rest.warnings, ...rest.inherited])}`
      const label = drawn.length > 1 ? `Trend of ${curveLabel(method, {}).toLowerCase()}` : 'Trend'
      const isAlone = families.length === 1 && !isOfLogarithm
      const quality = chiSquared >= 0 && `χ² = ${printNumber(chiSquared, 3)} for ${x.length} points`
      const finding = [
        `${law} fit to ${curveLabel(method, {}).toLowerCase()}`,
        !isAlone && stated + (isOfLogarithm ? ' of the rate' : ''),
        quality,
      ]
        .filter(Boolean)
        .join(', ')
      return {
        kind: 'line',
        name: { key: `${method} trend`, label: isAlone ? `${label}: ${stated}` : label },
        variant: variant.name,
        style: { ...METHODS[method].style, symbol: undefined, shade: 0.65, width: 1.2, dash: [14, 3] },
        guide: true,
        finding,
        x: places,
        y: places.map(at),
      }
    })
  })
}

/** On a log axis a trend is straight only once its baseline is taken away. */
export function lessBaseline(drawing: Drawing, chart: Chart): Drawing {
  const { trend, trend_baseline: baseline, log_y } = chart
  if (!trend || !baseline || !log_y || questionsOfChart(chart)[0].isLogarithm) return drawing
  const marks = drawing.marks.map((mark) => mapped(mark, (value) => value - baseline))
  const label = `${drawing.y.label} ${baseline > 0 ? '−' : '+'} ${printNumber(Math.abs(baseline), 7)}`
  return { ...drawing, marks, y: { ...drawing.y, label } }
}
