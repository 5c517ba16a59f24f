import { InvalidArgumentError, Option } from 'commander'
import type { Experiment } from '../engine/experiment/schema'
import { InputError } from '../engine/input-error'
import type { Result } from '../engine/result'
import { csvOf, tableCaveats, tableRows } from '../project/csv'
import { TABLES, type TableName } from '../project/tables'
import { chosenCharts, type ChartOptions } from './chart-settings'
import { warn } from './terminal'

export interface TableOptions extends ChartOptions {
  table?: TableName
}

export function tableOption(help: string): Option {
  return new Option('--table <name>', help).argParser((name) => {
    if (Object.hasOwn(TABLES, name)) return name
    throw new InvalidArgumentError(`The tables are ${Object.keys(TABLES).join(', ')}.`)
  })
}

/** A table as CSV, with its caveats on stderr. Choices such as a fit's window come from the experiment's charts. */
export function tableOf(experiment: Experiment, result: Result, options: TableOptions): Iterable<string> {
  const { table = 'series' } = options
  const [chart] = chosenCharts(experiment, options, ({ fit, view }) =>
    table === 'fits' ? fit !== undefined : table === 'response' && view === table,
  )
  const rows = () => tableRows(result, table, chart)
  const [, first] = rows()
  if (!first) throw new InputError(`The table "${table}" is empty. It needs ${TABLES[table].needs}.`)
  tableCaveats(result, table, chart).forEach(warn)
  return csvOf(rows())
}
