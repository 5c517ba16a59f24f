// The generated parts of the manual, from the code's own definitions. `npm run docs` writes them.
import type { Option } from 'commander'
import { program } from '../src/cli/program'
import { VIEW_NAMES } from '../src/engine/experiment/charts'
import { formatNumber } from '../src/engine/experiment/field'
import { listFields, type Field } from '../src/engine/experiment/inspect'
import { LIMITS } from '../src/engine/experiment/limits'
import { OBSERVABLE_NAMES, QUANTITIES, QUANTITY_NAMES } from '../src/engine/model/observables'
import { PARAMETER_NAMES, PARAMETERS, SCHEDULE_KEYS, SWEEP_KEYS } from '../src/engine/model/parameters'
import { METHOD_NAMES, METHODS, refuses } from '../src/engine/model/methods'
import { formatBytes } from '../src/engine/format'
import { FILE_LIMITS } from '../src/project/limits'
import { COMMANDS, type CommandInfo } from '../src/ipc/commands'
import { TABLES } from '../src/project/tables'
import { tomlValue } from '../src/project/toml'

/** Null for a limit that the table of keys gives. */
const LIMITED: Record<keyof typeof LIMITS | keyof typeof FILE_LIMITS, string | null> = {
  spins: null,
  trajectories: null,
  samples: null,
  points: 'Sweep points, with all cases',
  keep: null,
  schedulePoints: 'Points of a schedule',
  formulaLength: 'Characters of a formula',
  formulaPoints: 'Points of the schedule that is made of a formula',
  allFormulaPoints: 'Those points, over all formulas, ends and stretches',
  correlations: null,
  profileTimes: null,
  profileLength: null,
  snapshots: null,
  resultBytes: 'The results of one experiment',
  experimentBytes: 'An experiment file',
  nesting: 'Nesting of lists and tables, in an experiment or a project',
  projectBytes: 'A project file, on disk and again unpacked',
  indexBytes: 'Its `project.json`, and again its ZIP directory',
  entryBytes: 'One of its entries',
  entries: 'Its entries',
}

const code = (text: string) => `\`${text}\``
const codes = (names: readonly string[]) => names.map(code).join(', ')

function table(header: string[], rows: string[][]): string {
  const line = (cells: string[]) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`
  return [header, header.map(() => '---'), ...rows].map(line).join('\n')
}

/** The lists of names that have a table of their own. */
const LISTED = new Map<string, string>([
  [METHOD_NAMES.join(), '[methods](experiments.md#methods)'],
  [QUANTITY_NAMES.join(), '[quantities](experiments.md#quantities)'],
  [VIEW_NAMES.join(), '[views](charts.md#views)'],
  [SWEEP_KEYS.join(), '[swept keys](experiments.md#sweeps-and-cases)'],
])

const oneOf = (names: string[]) =>
  LISTED.has(names.join()) ? `the ${LISTED.get(names.join())}` : codes(names)

function allowedIn({ key, choices, list, range, allowed = 'a table' }: Field): string {
  if (choices) return `${list ? 'some' : 'one'} of ${oneOf(choices)}`
  if (!range || list) return allowed.replace(/a list of 1 to|text of at most/g, 'up to')
  const span = `${formatNumber(range.min)} to ${formatNumber(range.max)}`
  if (SCHEDULE_KEYS.some((name) => PARAMETERS[name].key === key))
    return `${span}, or a [schedule](#schedules)`
  return range.integer ? `${span}, whole` : span
}

function fieldTable(fields: Field[]): string {
  const rows = fields.map((field) => [
    code(field.key.split('.').at(-1) as string) + (field.symbol ? ` (${field.symbol})` : ''),
    field.help,
    allowedIn(field),
    field.default === undefined ? (field.absent ?? '') : code(tomlValue(field.default)),
  ])
  return table(['Key', 'Meaning', 'Allowed', 'If absent'], rows)
}

function keyTables(): string {
  const sectionOf = ({ key }: Field) => key.slice(0, Math.max(0, key.indexOf('.')))
  const fields = listFields()
  const sections = [...new Set(fields.map(sectionOf))].map((section) => {
    const heading = section ? code(`[${section}]`) : 'At the top'
    return `### ${heading}\n\n${fieldTable(fields.filter((field) => sectionOf(field) === section))}`
  })
  return [...sections, `### ${code('[[charts]]')}\n\n${fieldTable(listFields(['charts', 0]))}`].join('\n\n')
}

const ALL_OPTIONS = program.commands.flatMap(({ options }) => options)
const wordsFor = ({ flags, description }: Option) => `${flags} ${description}`
const isShared = (option: Option) =>
  ALL_OPTIONS.filter((one) => wordsFor(one) === wordsFor(option)).length > 2

/** A command's own options, or with no command those that several share. */
function optionList(name?: string): string {
  const own = program.commands.find((command) => command.name() === name)?.options
  const options = own?.filter((option) => !isShared(option)) ?? ALL_OPTIONS.filter(isShared)
  const lines = options
    .filter(({ hidden }) => !hidden)
    .map(({ flags, description, argChoices, defaultValue }) => {
      const choices = argChoices ? `; one of ${oneOf(argChoices)}` : ''
      const usual = defaultValue === undefined ? '' : ` (default: ${defaultValue})`
      return `- ${code(flags)}: ${description}${usual}${choices}`
    })
  return [...new Set(lines)].join('\n')
}

function shortcuts(): string {
  const cells = Object.values<CommandInfo>(COMMANDS).flatMap(({ label, keys }) =>
    keys ? [[keys.replace('CmdOrCtrl', 'Ctrl'), label.replace('…', '')]] : [],
  )
  const half = Math.ceil(cells.length / 2)
  const rows = cells.slice(0, half).map((left, i) => [...left, ...(cells[half + i] ?? ['', ''])])
  return table(['Keys', 'Action', 'Keys', 'Action'], rows)
}

const PARTS: Record<string, (argument?: string) => string> = {
  keys: keyTables,
  options: optionList,
  shortcuts,
  methods: () =>
    table(
      ['Method', 'Does not give', 'Follows a schedule of', 'Refuses'],
      METHOD_NAMES.map((name) => {
        const { gives, schedules = [] } = METHODS[name]
        const lacks = OBSERVABLE_NAMES.filter((observable) => !gives.includes(observable))
        const refused = PARAMETER_NAMES.filter((parameter) => refuses(name, parameter))
        return [code(name), ...[lacks, schedules, refused].map(codes)]
      }),
    ),
  quantities: () =>
    Object.entries(QUANTITIES)
      .map(([name, { label, symbol }]) => `- ${code(name)}: ${label} (${symbol})`)
      .join('\n'),
  tables: () =>
    Object.entries(TABLES)
      .map(([name, { help, header }]) => `- **${code(name)}**: ${help}. ${code(header.join(','))}`)
      .join('\n'),
  swept: () => `These can be swept or set by a case: ${codes(SWEEP_KEYS)}.`,
  limits: () =>
    table(
      ['What', 'At most'],
      Object.entries({ ...LIMITS, ...FILE_LIMITS }).flatMap(([key, limit]) => {
        const what = LIMITED[key as keyof typeof LIMITED]
        return what ? [[what, key.endsWith('Bytes') ? formatBytes(limit) : formatNumber(limit)]] : []
      }),
    ),
}

/** The page with each of its generated parts made afresh. */
export function referencePage(page: string): string {
  return page.replace(
    /(<!-- generated: (\w+) ?(\w+)? -->)[^]*?<!-- end -->/g,
    (_, start: string, name: string, argument?: string) =>
      `${start}\n\n${PARTS[name](argument)}\n\n<!-- end -->`,
  )
}
