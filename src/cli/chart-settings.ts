import { Option } from 'commander'
import {
  chartSchema,
  chartsOf,
  MOST_CHARTS,
  newChart,
  VIEW_NAMES,
  type Chart,
} from '../engine/experiment/charts'
import { keysAt } from '../engine/experiment/inspect'
import { parseExperiment } from '../engine/experiment/parse'
import type { Experiment } from '../engine/experiment/schema'
import { InputError } from '../engine/input-error'
import { METHOD_NAMES } from '../engine/model/methods'
import { QUANTITY_NAMES } from '../engine/model/observables'
import { readValues } from '../project/read-experiment'
import { tomlValue } from '../project/toml'
import { numberOption, numberOptionFor } from './options'
import { warn } from './terminal'

/** The options that choose one of an experiment's charts, and change it for one export. */
export interface ChartOptions {
  chart?: number
  view?: Chart['view']
  quantity?: Chart['quantities'][number]
  reference?: Chart['reference']
  fit?: Chart['fit']
  from?: number
  to?: number
  set?: string[]
}

export function chartOptions(): Option[] {
  const time = numberOptionFor('charts', 0, 'fit_from')
  return [
    new Option('--chart <number>', "start from this one of the experiment's charts").argParser(
      numberOption(1, MOST_CHARTS, 'whole number'),
    ),
    new Option('--view <name>', 'what to draw').choices(VIEW_NAMES),
    new Option('--quantity <name>', 'what to draw, compare or fit; offset is x − C₁').choices(QUANTITY_NAMES),
    new Option('--reference <method>', 'what distances and residuals are taken from').choices(METHOD_NAMES),
    new Option('--fit <law>', 'the law to fit').choices(chartSchema.shape.fit.unwrap().options),
    new Option('--from <t>', 'the start of the window of a fit or a mean').argParser(time),
    new Option('--to <t>', 'the end of that window').argParser(time),
    new Option('--set <key=value>', 'any key of [[charts]], such as log_y=true; may be repeated').argParser(
      (setting: string, earlier: string[] = []) => [...earlier, setting],
    ),
  ]
}

function parseSetting(setting: string): [string, unknown] {
  const [, key, value] = /^\s*(\w+)\s*=(.*)$/s.exec(setting) ?? []
  const known = keysAt(['charts', 0])
  if (!known.includes(key))
    throw new InputError(`--set ${setting} must be KEY=VALUE, with one of ${known.join(', ')}.`)
  // The shell has taken the quotes off a word.
  const isText = key === 'title' || /^(?!true$|false$)[a-z][\w-]*$/.test(value)
  const text = `${key} = ${isText ? tomlValue(value) : value}`
  const values = readValues({ text, format: 'toml', name: '--set' }, ['charts', 0], warn)
  return [key, (values as Record<string, unknown>)[key]]
}

/** What the options change in a chart, checked. */
export function chartChanges(experiment: Experiment, options: ChartOptions): Partial<Chart> {
  const { view, quantity, reference, fit, from, to, set = [] } = options
  const named = { view, quantities: quantity && [quantity], reference, fit, fit_from: from, fit_to: to }
  const given = [
    ...Object.entries(named).filter(([, value]) => value !== undefined),
    ...set.map(parseSetting),
  ]
  const [checked] = chartsOf(parseExperiment({ ...experiment, charts: [Object.fromEntries(given)] }))
  return Object.fromEntries(given.map(([key]) => [key, checked[key as keyof Chart]]))
}

/** The one that --chart names, or those with the --view and failing them a `plain` one, or else all. */
export function chosenCharts(
  experiment: Experiment,
  options: ChartOptions,
  plain: Partial<Chart> = {},
): Chart[] {
  const { chart: number, view } = options
  const all = chartsOf(experiment)
  if (number !== undefined && number > all.length) {
    throw new InputError(`--chart is ${number}, but the experiment's charts number ${all.length}.`)
  }
  const found = number ? [all[number - 1]] : all.filter((chart) => !view || chart.view === view)
  const changes = chartChanges(experiment, options)
  return (found.length > 0 ? found : [plain]).map((chart) => newChart({ ...chart, ...changes }))
}
