import { formatNumber } from '../experiment/field'
import type { Measured } from '../measure/series'
import type { PaperRow } from './table'

const HEADINGS = [
  'Figure',
  'Quantity',
  'Paper',
  'Formula',
  'Macroscopic',
  'Linear noise',
  'Simulation',
  'Spins × trajectories',
  'Method',
]

const LEGEND =
  'Rates are per unit t. Formula is the paper’s own expression, evaluated here. Linear noise adds the 1/N shift for the simulated ring. Errors are one standard error, by jackknife over independent groups of trajectories; a single trajectory has none.'

const decade = (value: number) => Math.floor(Math.log10(Math.abs(value) || 1))

/** To four digits and at least three decimals, or to the second digit of the error. */
function written({ value, error }: Measured): string {
  const power = Math.abs(value) < 1e-3 ? decade(value) : 0
  const places = Math.min(
    20,
    Math.max(0, power + (error ? 1 - decade(error) : 3 - Math.min(0, decade(value)))),
  )
  const digits = (number: number) => (number / 10 ** power).toFixed(places)
  if (!error) return power === 0 ? digits(value) : `${digits(value)}e${power}`
  return power === 0
    ? `${digits(value)} ± ${digits(error)}`
    : `(${digits(value)} ± ${digits(error)})e${power}`
}

function cellsOf({
  figure,
  name,
  paper,
  formula,
  macroscopic,
  linearNoise,
  simulation,
  how,
}: PaperRow): string[] {
  const exact = [formula, macroscopic, linearNoise].map((value) =>
    value === undefined ? '' : written({ value }),
  )
  const simulated = simulation
    ? [written(simulation), `${formatNumber(simulation.spins)} × ${simulation.trajectories}`]
    : ['', '']
  return [figure, name, paper, ...exact, ...simulated, how]
}

/** The table and its legend, with the columns aligned so that it also reads well in a terminal. */
export function paperMarkdown(rows: PaperRow[]): string {
  if (rows.length === 0) return 'The paper gives no numbers to compare with for these figures.\n'
  const table = [HEADINGS, ...rows.map(cellsOf)]
  const widths = HEADINGS.map((_, column) => Math.max(...table.map((cells) => cells[column].length)))
  table.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  )
  const lines = table.map(
    (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`,
  )
  return `${lines.join('\n')}\n\n${LEGEND}\n`
}
