import { InvalidArgumentError, Option } from 'commander'
import type { Experiment } from '../engine/experiment/schema'
import { IN_KEYS } from '../engine/experiment/words'
import { InputError } from '../engine/input-error'
import { underCharts } from '../engine/measure/measurement'
import type { Result } from '../engine/result'
import { csvOf, tableRows, tableWarnings } from '../project/csv'
import { needsOf, TABLES } from '../project/tables'
import { chartChanges, chosenCharts, type ChartOptions } from './chart-settings'
import { warnOnce } from './remarks'

export interface TableOptions extends ChartOptions {
  table?: string
}

export function tableOption(help: string): Option {
  return new Option('--table <name>', help).argParser((name) => {
    if (Object.hasOwn(TABLES, name)) return name
    throw new InvalidArgumentError(`The tables are ${Object.keys(TABLES).join(', ')}.`)
  })
}

/** A table as CSV, with its warnings on stderr. Choices such as a fit's window come from the experiment's charts. */
export function tableOf(experiment: Experiment, stored: Result, options: TableOptions): Iterable<string> {
  const { table = 'series' } = options
  const [picked] = options.chart || options.view ? chosenCharts(experiment, options) : []
  const result = underCharts(stored, picked ? [picked] : experiment.charts)
  const changes = picked ?? chartChanges(experiment, options)
  const rows = () => tableRows(result, table, changes)
  const [, first] = rows()
  if (!first) throw new InputError(`The table "${table}" is empty. ${needsOf(table, IN_KEYS)}`)
  warnOnce(result, tableWarnings(result, table, changes))
  return csvOf(rows())
}
