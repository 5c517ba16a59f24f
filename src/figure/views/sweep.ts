// Any named number against a swept parameter: symbols for the simulation, and lines for the theories and the laws.
import { groupedBy } from '../../engine/collections'
import { NUMBER_NAMES, type Chart, type NumberName } from '../../engine/experiment/charts'
import { isSetUp, questionsOfChart, readingOf, type Question } from '../../engine/measure/questions'
import { measurementOf } from '../../engine/measure/registry'
import { simulationOf } from '../../engine/measure/series'
import { CLOSED_FORM_METHOD } from '../../engine/measure/spectrum/closed-form'
import { axisOf, DERIVED_AXES } from '../../engine/measure/trend/axis'
import { METHODS, SIMULATION } from '../../engine/model/methods'
import type { Dots, Line, Mark } from '../figure'
import { exactNotes, lawMarks } from '../laws'
import { FACTORS } from '../remarks'
import { methodLook, type Drawing, type Scene, type View } from '../scene'
import { familiesAlong, familyDots, mapped, throughDots, type Family } from '../sweeps'
import { lessBaseline, trendMarks } from '../trend-marks'
import { delayExponent } from './trends'

/** How a number is drawn. Anything that is left out suits most numbers. */
export interface Look {
  axis?: string
  fromZero?: boolean
  /** Whether error bars are factors, so that none reaches down to zero and takes a log axis with it. */
  factors?: boolean
  law?: Partial<Pick<Line, 'name' | 'style' | 'guide'>>
  /** Adds what is fitted across a family's points. */
  across?(family: Family, dots: Dots[], laws: Mark[]): Partial<Drawing>
}

const RESPONSE: Look = { fromZero: true }

const PEAK: Look = { law: methodLook(CLOSED_FORM_METHOD, {}) }

const LOOKS: Partial<Record<NumberName, Look>> = {
  rate: { law: { guide: true } },
  escape: { axis: 'Escape time t' },
  gain: { axis: 'Gain', ...RESPONSE },
  phase: { axis: 'Phase, in radians', ...RESPONSE },
  frequency: { axis: 'ω at the peak', ...PEAK },
  quality: { axis: 'Quality factor Q', ...PEAK },
  switching_rate: { axis: 'Switches for each unit of t', factors: true },
  delay: {
    law: { name: { key: 'predicted', label: 'Delay of ordering, √(L/(δ · rate))' } },
    across: delayExponent,
  },
}

function asFactors(dots: Dots): Dots {
  const moved = (end: number, i: number) => dots.y[i] * Math.exp(end / dots.y[i] - 1)
  return { ...dots, low: dots.low?.map(moved), high: dots.high?.map(moved) }
}

function upperBounds({ plotted, x, variant }: Family, question: Question): Mark[] {
  const y = Float64Array.from(plotted, (one) => {
    const simulation = simulationOf(one)
    return (simulation && readingOf(question, one, simulation)?.upperBound) ?? NaN
  })
  const name = { key: 'upper-bound', label: 'No switch: 95% upper bound' }
  const style = { ...METHODS[SIMULATION].style, symbol: 'bound' } as const
  return y.some(Number.isFinite) ? [{ kind: 'dots', name, variant: variant.name, style, x, y }] : []
}

function draw({ chart, plotted: all }: Scene, own: Look): Drawing {
  const [question] = questionsOfChart(chart)
  const plotted = all.filter(({ experiment, point }) => isSetUp(question.measurement, experiment, [point]))
  const look = { ...LOOKS[question.number], ...own }
  const axis = axisOf(chart, question.number, plotted)
  const { families = [], notes = [] } = axis ? familiesAlong(plotted, axis) : {}
  const parts = families.map((family) => {
    const [dots, laws] = [familyDots(family, question), lawMarks(family, question, axis?.key, look.law)]
    return { dots, laws, bounds: upperBounds(family, question), ...look.across?.(family, dots, laws) }
  })
  const laws = parts.flatMap(({ laws }) => laws)
  const measured = parts.flatMap(({ dots }) =>
    dots.flatMap((one) => throughDots(look.factors ? asFactors(one) : one)),
  )
  return {
    x: { label: axis?.label ?? '' },
    y: { label: look.axis ?? question.title, fromZero: look.fromZero },
    // A law alone would look like a result.
    marks:
      measured.length + parts.flatMap(({ bounds }) => bounds).length === 0
        ? []
        : [
            ...measured,
            ...parts.flatMap(({ bounds }) => bounds),
            ...laws,
            ...(axis ? trendMarks(families, question, axis) : []),
            ...parts.flatMap(({ marks = [] }) => marks),
          ],
    bars: look.factors ? FACTORS : undefined,
    tables: groupedBy(
      parts.flatMap(({ tables = [] }) => tables),
      ({ caption }) => caption,
    ).map((alike) => ({ ...alike[0], rows: alike.flatMap(({ rows }) => rows) })),
    notes: [...notes, ...parts.flatMap(({ notes = [] }) => notes), ...exactNotes(laws)],
    remarks: parts.flatMap(({ remarks = [] }) => remarks),
  }
}

/** A fitted rate is one of decay. If nothing decays, the chart is of growth. */
function asGrowth(drawing: Drawing): Drawing {
  const values = drawing.marks.flatMap((mark) => (mark.kind === 'dots' ? [...mark.y] : []))
  const { label } = drawing.y
  if (!values.some((value) => value < 0)) return drawing
  if (values.some((value) => value > 0)) return { ...drawing, y: { label: `${label} (growth < 0)` } }
  const marks = drawing.marks.map((mark) => mapped(mark, (rate) => -rate))
  return { ...drawing, marks, y: { label: `Growth ${label[0].toLowerCase()}${label.slice(1)}` } }
}

/** The view of whichever number the chart asks for. */
export function sweepView(label: string, start?: Partial<Chart>, look: Look = {}): View {
  return {
    label,
    start,
    wholeSweep: true,
    options(chart) {
      const [{ number, measurement }] = questionsOfChart(chart)
      const axis = DERIVED_AXES[number] ? [] : (['against'] as const)
      const trend = chart.trend ? (['trend', 'trend_baseline'] as const) : (['trend'] as const)
      return [
        ...(chart.view === 'summary' ? (['summary'] as const) : []),
        ...axis,
        ...trend,
        ...measurement.settings,
      ]
    },
    draw: (scene) =>
      scene.chart.view === 'summary' && scene.chart.summary === 'rate'
        ? asGrowth(lessBaseline(draw(scene, look), scene.chart))
        : lessBaseline(draw(scene, look), scene.chart),
  }
}

export function summaryChoices({ view }: Chart): Partial<Record<NumberName, string>> {
  const numbers = view === 'bifurcation' ? (['final', 'mean'] as const) : NUMBER_NAMES
  return Object.fromEntries(numbers.map((number) => [number, measurementOf(number).numbers[number]?.label]))
}
