import { z } from 'zod'
import { MEASURES } from '../model/measures'
import { isTheory, METHOD_NAMES, METHODS, type MethodName } from '../model/methods'
import { QUANTITY_NAMES } from '../model/observables'
import { SWEEP_KEYS } from '../model/parameters'
import { allowing, count, field, listOf, numberIn, oneOf, textOf, time } from './field'
import { LIMITS } from './limits'
import type { Experiment } from './schema'

export const MOST_CHARTS = 100

export const VIEW_NAMES = [
  'time',
  'phase',
  'residuals',
  'profile',
  'summary',
  'bifurcation',
  'potential',
  'distribution',
  'entropy',
  'escape',
  'escape-median',
  'delay',
  'loop',
  'response',
  'response-phase',
  'work',
  'free-energy',
  'spectrum',
  'autocorrelation',
  'peak-frequency',
  'quality-factor',
  'switching',
  'residence',
  'lifetimes',
  'escape-force',
  'escape-force-median',
] as const

/** The numbers that the measurements give for each sweep point: see engine/measure. */
export const NUMBER_NAMES = [
  'final',
  'mean',
  'rate',
  'escape',
  'distance',
  'area',
  'gain',
  'phase',
  'frequency',
  'quality',
  'switching_rate',
  'delay',
  'jarzynski',
  'entropy',
  'ln_rate_positive',
  'ln_rate_negative',
  'escape_force',
] as const

export const OVERLAY_NAMES = [
  'rest',
  'critical-rest',
  'critical-decay',
  'zero-temperature',
  'zero-temperature-tail',
  'cold-decay',
  'random-decay',
  'linear-decay',
  'collapse',
  'clamped-chain',
] as const

export const LINE_STYLE_NAMES = ['solid', 'dashed', 'dotted', 'dash-dot'] as const

export const WIDEST_RANGE = 1e300

const flag = allowing(z.boolean(), 'true or false')
const limit = numberIn({ min: -WIDEST_RANGE, max: WIDEST_RANGE })
const law = oneOf(['exponential', 'linear', 'power-law'])
const range = allowing(
  z.tuple([limit, limit]).refine(([low, high]) => low < high),
  'a pair [low, high] with low below high',
)

const curveLook = z.strictObject({
  curve: textOf(200),
  colour: allowing(z.string().regex(/^#[0-9a-f]{6}$/i), 'a colour such as "#cc3311"').optional(),
  style: oneOf(LINE_STYLE_NAMES).optional(),
  label: textOf(200).optional(),
})

/** How one chart is set up. It shapes no number, so changing it leaves results current. */
export const chartSchema = z.strictObject({
  title: field(textOf(200).optional(), {
    label: 'Title',
    help: 'The chart’s name on its tab and above its exports.',
    absent: 'from the view',
  }),
  view: field(oneOf(VIEW_NAMES).default('time'), { label: 'View', help: 'What the chart shows.' }),
  quantities: field(listOf(oneOf(QUANTITY_NAMES), QUANTITY_NAMES.length).default(['x']), {
    label: 'Quantities',
    help: 'What to draw. Residuals and summaries take the first.',
  }),
  time_axis: field(oneOf(['t', 'tau']).default('t'), {
    label: 'Time axis',
    help: 'Time t, or slow time τ = δt.',
  }),
  log_x: field(flag.optional(), {
    label: 'Log x',
    help: 'A logarithmic horizontal axis.',
    absent: 'against a logarithmic sweep, or samples in equal ratios',
  }),
  log_y: field(flag.default(false), { label: 'Log y', help: 'A logarithmic vertical axis.' }),
  x_range: field(range.optional(), {
    label: 'Horizontal range',
    help: 'The ends of the horizontal axis. Zooming sets it.',
    absent: 'fits the data',
  }),
  y_range: field(range.optional(), {
    label: 'Vertical range',
    help: 'The ends of the vertical axis. Zooming sets it.',
    absent: 'fits the data',
  }),
  points: field(listOf(count(1, LIMITS.points), LIMITS.points).optional(), {
    label: 'Sweep points',
    help: 'Which points of the sweep or cases to draw, counting from 1.',
    absent: 'all, or 8 spread evenly',
  }),
  hidden: field(listOf(textOf(200), 1000).optional(), {
    label: 'Hidden curves',
    help: 'Legend entries that are switched off, such as a method’s name.',
    absent: 'none',
  }),
  curves: field(listOf(curveLook, 1000).optional(), {
    label: 'Looks of curves',
    help: 'Each is a table with a curve, named as in hidden, and any of colour ("#rrggbb"), style (solid, dashed, dotted or dash-dot) and label.',
    absent: 'automatic',
  }),
  bands: field(oneOf(['sem', 'sd', 'none']).default('sem'), {
    label: 'Error bars',
    help: 'One standard error of the mean, or the spread of single trajectories.',
  }),
  single_trajectories: field(flag.default(false), {
    label: 'Single trajectories',
    help: 'Draws the trajectories that stochastic.keep stored.',
  }),
  overlays: field(listOf(oneOf(OVERLAY_NAMES), OVERLAY_NAMES.length).optional(), {
    label: 'Closed forms',
    help: 'Closed forms to lay over the quantities that they describe.',
    absent: 'none',
  }),
  reference: field(oneOf(METHOD_NAMES).optional(), {
    label: 'Reference',
    help: 'The method that residuals and distances are taken from.',
    absent: 'the simulation, or else the first method',
  }),
  fit: field(law.optional(), {
    label: 'Fit',
    help: 'A law in time to fit to the first quantity of each method, at each sweep point.',
    absent: 'no fit',
  }),
  fit_from: field(time.optional(), {
    label: 'Fit from',
    symbol: 't',
    help: 'The start of the window of a fit, a summary, a response or a loop, in t whatever the time axis.',
    absent: 'chosen for a fit, half the end for a mean or a response',
  }),
  fit_to: field(time.optional(), {
    label: 'Fit to',
    symbol: 't',
    help: 'The end of that window.',
    absent: 'chosen for a fit, the end for a mean or a response',
  }),
  summary: field(oneOf(NUMBER_NAMES).default('final'), {
    label: 'Summary',
    help: 'The measured number that is taken from each sweep point.',
  }),
  against: field(oneOf(SWEEP_KEYS).optional(), {
    label: 'Against',
    help: 'The swept parameter on the horizontal axis of a view that has one symbol for each point.',
    absent: 'the one with most values',
  }),
  trend: field(law.optional(), {
    label: 'Trend',
    help: 'A law to fit across the sweep, to the number that the chart shows of each point.',
    absent: 'no trend',
  }),
  trend_baseline: field(limit.optional(), {
    label: 'Baseline of the trend',
    help: 'Subtracted from the number first. A logarithmic vertical axis shows what is left.',
    absent: '0',
  }),
  at: field(time.optional(), {
    label: 'Histogram time',
    symbol: 't',
    help: 'The histogram is of the snapshot nearest to this time.',
    absent: 'the latest',
  }),
  experiments: field(listOf(textOf(200), 100).optional(), {
    label: 'Overlaid experiments',
    help: 'The ids of other experiments of the project to draw on the same axes.',
    absent: 'none',
  }),
})

export type Chart = z.output<typeof chartSchema>

export type ChartInput = z.input<typeof chartSchema>

export type NumberName = Chart['summary']
export type ViewName = Chart['view']
export type LineStyleName = (typeof LINE_STYLE_NAMES)[number]
export type OverlayName = (typeof OVERLAY_NAMES)[number]

/** A chart with the defaults for whatever is not given. */
export function newChart(settings: ChartInput = {}): Chart {
  return chartSchema.parse(settings, { jitless: true })
}

/** Whether a theory among these methods predicts the spread of single trajectories. */
export function predictsSpread(methods: readonly MethodName[]): boolean {
  return methods.some((method) => isTheory(method) && METHODS[method].errors?.includes('sd'))
}

type Charted = Partial<Pick<Experiment, 'charts' | 'methods' | 'measure' | 'sweep' | 'cases' | 'switching'>>

/** An experiment's charts. If it sets none, those of its measure, or x against t with the spread if a theory predicts it. */
export function chartsOf({
  charts,
  methods = [],
  measure,
  sweep = {},
  cases = [],
  switching,
}: Charted): Chart[] {
  if (charts?.length) return charts
  // The flux records nothing against t.
  if (!measure && switching?.method === 'flux') return [newChart({ view: 'lifetimes', log_y: true })]
  if (!measure) return [newChart(predictsSpread(methods) ? { bands: 'sd' } : {})]
  const isSwept = Object.keys(sweep).length > 0 || cases.length > 1
  return [...(isSwept ? MEASURES[measure].sweepCharts : []), ...MEASURES[measure].charts].map((one) =>
    newChart(one),
  )
}
