import { Command } from 'commander'
import { chartsOf, newChart, type Chart } from '../../engine/experiment/charts'
import { formatNumber } from '../../engine/experiment/field'
import { isStale } from '../../engine/experiment/fingerprint'
import { sweptKeys } from '../../engine/experiment/sweep'
import { counted, formatDuration } from '../../engine/format'
import { isUsed, simulates } from '../../engine/model/methods'
import { finishedTrajectories } from '../../engine/remarks'
import type { Entry, Provenance, Result } from '../../engine/result'
import { tableRows } from '../../project/csv'
import type { CsvValue, TableName } from '../../project/tables'
import { tomlValue } from '../../project/toml'
import { chooseEntry, openLatest } from '../entries'
import { examples, experimentOption } from '../options'
import { remarkLines } from '../remarks'
import { aligned, oneLine, print, printable } from '../terminal'

const MOST_ROWS = 24
const MOST_CHARACTERS = 400

const shortened = (text: string) =>
  text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text

function rounded(cell: CsvValue): string {
  if (typeof cell !== 'number') return cell ?? '-'
  if (Number.isNaN(cell)) return '-'
  const value = Number.isInteger(cell) ? cell : Number(cell.toPrecision(4))
  return value !== 0 && Math.abs(value) < 1e-3 ? value.toExponential() : formatNumber(value)
}

/** Each method with the values that its provenance takes over the sweep. */
function methodRows({ experiment, points }: Result): string[][] {
  return experiment.methods.map((method) => {
    const records = points.flatMap<Provenance>(
      ({ series }) => series.find((one) => one.method === method)?.provenance ?? [],
    )
    const facts = [...new Set(records.flatMap(Object.keys))].map((key) => {
      const values = [...new Set(records.flatMap((record) => record[key] ?? []))]
      const shown = values.slice(0, 3).map(rounded).join(' or ')
      return `${key} ${shown}${values.length > 3 ? ' …' : ''}`
    })
    return [method, records.length > 0 ? facts.join(', ') : 'not computed']
  })
}

function runRows(entry: Entry, recovered: boolean): string[][] {
  const { result } = entry
  if (!result) return [['State', 'not run']]
  const { state, shard, provenance } = result
  const states = { complete: 'complete', partial: 'unfinished', failed: 'ended, but some series failed' }
  const facts = [
    states[state] + (recovered ? ', as of its last checkpoint' : ''),
    ...(shard ? [`shard ${shard.index} of ${shard.count}`] : []),
    ...(isStale(entry) ? ['stale: edited since, and the parameters here are those of the run'] : []),
  ]
  const size = [counted(result.points.length, 'sweep point')]
  if (simulates(result.experiment))
    size.push(`${counted(finishedTrajectories(result), 'trajectory', 'trajectories')} finished`)
  const { started, seconds, workers, versions } = provenance
  return [
    ['State', facts.join('; ')],
    ['Size', size.join(', ')],
    [
      'Run',
      `${started}, ${formatDuration(seconds)} on ${counted(workers, 'worker')}, Glauber Lab ${versions.join(', then ')}`,
    ],
    ...methodRows(result),
  ]
}

function parameterRows({ experiment, result }: Entry): string[][] {
  const { title, notes, charts, ...sections } = (result ?? { experiment }).experiment
  // A theory may take the size of the ring, and nothing else of that section.
  const stochastic = simulates(sections) ? sections.stochastic : { spins: sections.stochastic.spins }
  const unused = [
    ...(isUsed(sections, 'spins') ? [] : ['stochastic']),
    ...(sections.profile.times ? [] : ['profile']),
  ]
  const { sweep, cases = [] } = sections
  // A value that only some cases replace still holds for the others.
  const replaced: string[] = sweptKeys({ title, notes, ...sections }).filter(
    (key) => sweep?.[key] || cases.every((values) => values[key] !== undefined),
  )
  return Object.entries({ ...sections, stochastic }).flatMap(([name, section]) => {
    if (section === undefined || unused.includes(name)) return []
    if (Array.isArray(section)) return [[`[${name}]`, tomlValue(section).slice(1, -1)]]
    const shown = Object.entries(section).filter(
      ([key, value]) => value !== undefined && (name === 'sweep' || !replaced.includes(key)),
    )
    return shown.length > 0 ? [[`[${name}]`, tomlValue(Object.fromEntries(shown)).slice(2, -2)]] : []
  })
}

/** The small tables that are worth a look, each with the chart whose choices it takes. */
function smallTables({ experiment }: Entry): [TableName, Chart][] {
  const fitted = chartsOf(experiment).filter(({ fit }) => fit)
  const plain = newChart()
  return [
    ['distances', plain],
    ...fitted.map((chart): [TableName, Chart] => ['fits', chart]),
    ['escape-medians', plain],
  ]
}

function tableText(result: Result, name: TableName, chart: Chart): string {
  const rows: string[][] = []
  for (const row of tableRows(result, name, chart)) {
    if (rows.length > MOST_ROWS) return `\n${aligned(rows, '  ')}  … and more, in export --table ${name}\n`
    rows.push(row.map(rounded))
  }
  return rows.length > 1 ? `\n${aligned(rows, '  ')}` : ''
}

function asText(entry: Entry, number: number, recovered: boolean): string {
  const { experiment, result } = entry
  const rows = [
    ...(experiment.notes ? [['Notes', experiment.notes]] : []),
    ...runRows(entry, recovered),
    ...parameterRows(entry),
  ]
  const remarks = result ? remarkLines(result).map((remark) => `  ${printable(remark)}\n`) : []
  return [
    `${number}. ${oneLine(experiment.title)}\n`,
    aligned(
      rows.map(([label, text]) => [label, shortened(oneLine(text))]),
      '  ',
    ),
    ...(result ? smallTables(entry).map(([name, chart]) => tableText(result, name, chart)) : []),
    ...(remarks.length > 0 ? ['\n', ...remarks] : []),
  ].join('')
}

function asJson(entry: Entry, number: number): object {
  const { id, experiment, result } = entry
  const head = {
    number,
    id,
    title: experiment.title,
    state: result?.state ?? 'not run',
    stale: isStale(entry),
  }
  if (!result) return { ...head, experiment }
  const tables: Record<string, object[]> = {}
  for (const [name, chart] of smallTables(entry)) {
    const [header, ...rows] = tableRows(result, name, chart)
    tables[name] = (tables[name] ?? []).concat(
      rows.map((row) => Object.fromEntries(header.map((key, i) => [key, row[i] ?? null]))),
    )
  }
  const points = result.points.map(({ values, series }) => ({
    values,
    series: series.map(({ method, state, error, notes, provenance, ensemble }) => {
      return { method, state, error, notes, provenance, finished: ensemble?.finished }
    }),
  }))
  return {
    ...head,
    experiment: result.experiment,
    shard: result.shard,
    provenance: result.provenance,
    points,
    tables,
  }
}

async function info(path: string, options: { experiment?: string; json?: boolean }): Promise<void> {
  const { project, recovered } = await openLatest(path)
  const entries =
    options.experiment === undefined ? project.experiments : [chooseEntry(project, options.experiment)]
  const numberOf = (entry: Entry) => project.experiments.indexOf(entry) + 1
  if (options.json) {
    const experiments = entries.map((entry) => asJson(entry, numberOf(entry)))
    return print(`${JSON.stringify({ experiments }, null, 2)}\n`)
  }
  const texts = entries.map((entry) => asText(entry, numberOf(entry), recovered.includes(entry)))
  await print(texts.join('\n') || 'The project has no experiments.\n')
}

export const infoCommand = new Command('info')
  .summary('show what a project holds')
  .description(
    'Check a project and show each experiment’s state, parameters, seed and provenance, with the distances ' +
      'between its methods, its fits and its escape times.',
  )
  .argument('<project>', 'FILE.glauber')
  .option('--json', 'print all of it as JSON')
  .addOption(experimentOption('all'))
  .addHelpText('after', examples('info quench.glauber', 'info quench.glauber --json'))
  .action(info)
