// The tables of docs/experiments.md, from the schema and the limits. `npm run docs` writes them.
import { formatNumber } from '../src/engine/experiment/field'
import { listFields, type Field } from '../src/engine/experiment/inspect'
import { LIMITS } from '../src/engine/experiment/limits'
import { PARAMETER_NAMES, SWEEP_KEYS } from '../src/engine/model/parameters'
import { METHOD_NAMES, METHODS, refuses } from '../src/engine/model/methods'
import { formatBytes } from '../src/engine/format'
import { FILE_LIMITS } from '../src/project/limits'
import { tomlValue } from '../src/project/toml'

const LIMITED: Record<keyof typeof LIMITS | keyof typeof FILE_LIMITS, string> = {
  spins: 'Spins; each [algorithm](algorithms.md) but `modes` has a lower limit',
  trajectories: 'Trajectories',
  samples: 'Samples',
  points: 'Sweep points, with all cases',
  keep: 'Kept trajectories',
  schedulePoints: 'Points of a schedule',
  formulaLength: 'Characters of a formula',
  formulaPoints: 'Points of the schedule that is made of a formula',
  allFormulaPoints: 'Those points, over all formulas, ends and stretches',
  correlations: 'Initial correlations',
  profileTimes: 'Profile times',
  profileLength: 'Profile length',
  snapshots: 'Snapshots',
  resultBytes: 'The results of one experiment',
  experimentBytes: 'An experiment file',
  nesting: 'Nesting of lists and tables, in an experiment or a project',
  projectBytes: 'A project file, on disk and again unpacked',
  indexBytes: 'Its `project.json`, and again its ZIP directory',
  entryBytes: 'One of its entries',
  entries: 'Its entries',
}

const code = (text: string) => `\`${text}\``

function table(header: string[], rows: string[][]): string {
  const line = (cells: string[]) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`
  return [header, header.map(() => '---'), ...rows].map(line).join('\n')
}

function fieldTable(fields: Field[]): string {
  const rows = fields.map((field) => [
    code(field.key.split('.').at(-1) as string),
    field.symbol ?? '',
    field.help,
    (field.allowed ?? 'a table').replace(/"([\w-]+)"/g, '`"$1"`'),
    field.default === undefined ? (field.absent ?? '') : code(tomlValue(field.default)),
  ])
  return table(['Key', 'Symbol', 'Meaning', 'Allowed', 'If absent'], rows)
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

const PARTS: Record<string, () => string> = {
  keys: keyTables,
  methods: () =>
    table(
      ['Method', 'What it is', 'Gives', 'Follows a schedule of', 'Refuses'],
      METHOD_NAMES.map((name) => {
        const { help, gives, schedules = [] } = METHODS[name]
        const refused = PARAMETER_NAMES.filter((parameter) => refuses(name, parameter))
        return [code(name), help, ...[gives, schedules, refused].map((names) => names.map(code).join(', '))]
      }),
    ),
  swept: () => `These can be swept or set by a case: ${SWEEP_KEYS.map(code).join(', ')}.`,
  limits: () =>
    table(
      ['What', 'At most'],
      Object.entries({ ...LIMITS, ...FILE_LIMITS }).map(([key, limit]) => [
        LIMITED[key as keyof typeof LIMITED],
        key.endsWith('Bytes') ? formatBytes(limit) : formatNumber(limit),
      ]),
    ),
}

/** The page with each of its generated parts made afresh. */
export function referencePage(page: string): string {
  return page.replace(
    /<!-- generated: (\w+) -->[^]*?<!-- end -->/g,
    (_, name: string) => `<!-- generated: ${name} -->\n\n${PARTS[name]()}\n\n<!-- end -->`,
  )
}
