import { Option } from 'commander'
import { chartSchema, chartsOf, MOST_CHARTS, VIEW_NAMES, type Chart } from '../engine/experiment/charts'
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

/**
 * The charts that the options ask for. Without --chart they are those of the experiment that `suit`, or
 * that have the --view, and failing those the `plain` one.
 */
export function chosenCharts(
  experiment: Experiment,
  options: ChartOptions,
  suit: (chart: Chart) => boolean,
  plain: Partial<Chart> = {},
): Chart[] {
  const { chart: number, view, quantity, reference, fit, from, to, set = [] } = options
  const all = chartsOf(experiment)
  if (number !== undefined && number > all.length) {
    throw new InputError(`--chart is ${number}, but the experiment's charts number ${all.length}.`)
  }
  const found = number ? [all[number - 1]] : all.filter((chart) => (view ? chart.view === view : suit(chart)))
  const named = { view, quantities: quantity && [quantity], reference, fit, fit_from: from, fit_to: to }
  const changes = [
    ...Object.entries(named).filter(([, value]) => value !== undefined),
    ...set.map(parseSetting),
  ]
  const charts = (found.length > 0 ? found : [plain]).map((chart) => ({
    ...chart,
    ...Object.fromEntries(changes),
  }))
  return chartsOf(parseExperiment({ ...experiment, charts }))
}
