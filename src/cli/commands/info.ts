import { Command } from 'commander'
import { chartsOf, type Chart } from '../../engine/experiment/charts'
import { formatNumber } from '../../engine/experiment/field'
import { isStale } from '../../engine/experiment/fingerprint'
import { sweptKeys } from '../../engine/experiment/sweep'
import { IN_KEYS } from '../../engine/experiment/words'
import { counted, formatDuration } from '../../engine/format'
import { findingsOf, placesOf, underCharts, type Cell } from '../../engine/measure/measurement'
import { questionsOf, questionsOfChart, resultWarnings } from '../../engine/measure/questions'
import { wordWarning } from '../../engine/measure/warning'
import { isUsed, simulates } from '../../engine/model/methods'
import { choicesOf } from '../../engine/plan/outlook'
import { finishedTrajectories, methodWarnings } from '../../engine/remarks'
import type { Entry, Provenance, Result } from '../../engine/result'
import { rounded } from '../../engine/rounding'
import { resultTables } from '../../figure/result-tables'
import { tableRows } from '../../project/csv'
import { TABLES } from '../../project/tables'
import { tomlValue } from '../../project/toml'
import { chooseEntry, openLatest } from '../entries'
import { tablesText } from '../main-results'
import { examples, experimentOption } from '../options'
import { cautionLines } from '../remarks'
import { aligned, oneLine, print, printable } from '../terminal'

const MOST_ROWS = 24
const MOST_CHARACTERS = 400

const shortened = (text: string) =>
  text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text

function printCell(cell: Cell): string {
  if (typeof cell !== 'number') return cell ?? '-'
  if (Number.isNaN(cell)) return '-'
  const value = Number.isInteger(cell) ? cell : rounded(cell, 4)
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
      const shown = values.slice(0, 3).map(printCell).join(' or ')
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
  const whole = result?.experiment ?? experiment
  const { title, notes, charts, planned, schedules, ...sections } = whole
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
  const chosen = [...choicesOf(whole)].map(([name, value]) => `${IN_KEYS.parameter(name)} = ${value}`)
  const rows = Object.entries({ ...sections, stochastic }).flatMap(([name, section]) => {
    if (section === undefined || unused.includes(name)) return []
    if (typeof section === 'string') return [[name, section]]
    if (Array.isArray(section)) return [[`[${name}]`, tomlValue(section).slice(1, -1)]]
    const shown = Object.entries(section).filter(
      ([key, value]) => value !== undefined && (name === 'sweep' || !replaced.includes(key)),
    )
    return shown.length > 0 ? [[`[${name}]`, tomlValue(Object.fromEntries(shown)).slice(2, -2)]] : []
  })
  return planned ? [...rows, ['Chosen', chosen.join(', ')]] : rows
}

/** The distances between the methods are always worth a look. */
function resultsText(result: Result): string {
  const distances: string[][] = []
  for (const row of tableRows(result, 'distances')) {
    if (distances.push(row.map(printCell)) > MOST_ROWS) break
  }
  const isCut = result.points.length > MOST_ROWS || distances.length > MOST_ROWS
  const lines = [
    ...(isCut ? ['Long tables are cut short. For all rows, export --table results or distances.'] : []),
    ...cautionLines(resultWarnings(result, IN_KEYS)),
  ].map((line) => `  ${printable(line)}\n`)
  return [
    tablesText(resultTables(result, IN_KEYS, MOST_ROWS)),
    distances.length > 1 ? `\n${aligned(distances, '  ')}` : '',
    lines.length > 0 ? `\n${lines.join('')}` : '',
  ].join('')
}

/** The short tables of what the experiment asks for. Scripts expect the distances and the escape times in any case. */
function briefTables(result: Result): Record<string, object[]> {
  const asked = questionsOf(result.experiment).flatMap(({ measurement }) => Object.keys(measurement.tables))
  const names = new Set([
    'distances',
    'escape-medians',
    'results',
    ...(chartsOf(result.experiment).some(({ trend }) => trend) ? ['trends'] : []),
    ...asked.filter((name) => TABLES[name].brief),
  ])
  const records = (name: string, from: Result, changes?: Chart) => {
    const [header, ...rows] = tableRows(from, name, changes)
    return rows.map((row) => Object.fromEntries(header.map((key, i) => [key, row[i] ?? null])))
  }
  const tables = Object.fromEntries([...names].map((name) => [name, records(name, result)]))
  // Each chart with a fit has rows of its own.
  const fitted = chartsOf(result.experiment).filter(
    (chart) => chart.fit || questionsOfChart(chart)[0]?.number === 'rate',
  )
  if (fitted.length > 0)
    tables.fits = fitted.flatMap((chart) => records('fits', underCharts(result, [chart]), chart))
  return tables
}

function asText(entry: Entry, number: number, recovered: boolean): string {
  const { experiment, result } = entry
  const rows = [
    ...(experiment.notes ? [['Notes', experiment.notes]] : []),
    ...runRows(entry, recovered),
    ...parameterRows(entry),
  ]
  return [
    `${number}. ${oneLine(experiment.title)}\n`,
    aligned(
      rows.map(([label, text]) => [label, shortened(oneLine(text))]),
      '  ',
    ),
    result ? resultsText(underCharts(result, experiment.charts)) : '',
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
  const charted = underCharts(result, experiment.charts)
  const questions = questionsOf(charted.experiment)
  const points = placesOf(charted).map((place) => ({
    values: place.point.values,
    series: place.series.map((series) => {
      const { method, state, error, provenance, ensemble } = series
      const all = questions.flatMap(
        ({ measurement, chart }) => findingsOf(measurement, place, series, chart)?.warnings ?? [],
      )
      const warnings = [...new Set([...methodWarnings(place, series), ...all])].filter(
        ({ failure }) => !failure,
      )
      const notes = warnings.map((one) => wordWarning(one, IN_KEYS))
      return { method, state, error, notes, warnings, provenance, finished: ensemble?.finished }
    }),
  }))
  return {
    ...head,
    experiment: result.experiment,
    shard: result.shard,
    provenance: result.provenance,
    points,
    tables: briefTables(charted),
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
    'Check a project and show each experiment’s state, parameters, seed and provenance, with the numbers ' +
      'that it asks for, their warnings, and the distances between its methods.',
  )
  .argument('<project>', 'FILE.glauber')
  .option('--json', 'print all of it as JSON')
  .addOption(experimentOption('all'))
  .addHelpText('after', examples('info quench.glauber', 'info quench.glauber --json'))
  .action(info)
