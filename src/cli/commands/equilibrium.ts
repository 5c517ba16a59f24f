import { Command, Option } from 'commander'
import {
  criticalRestPosition,
  effectivePotential,
  potentialAbove,
  restPosition,
} from '../../engine/equilibrium/rest'
import { ringEquilibrium } from '../../engine/equilibrium/ring'
import { LIMITS } from '../../engine/experiment/limits'
import { InputError } from '../../engine/input-error'
import { csvOf } from '../../project/csv'
import type { CsvValue } from '../../project/tables'
import { printFacts, type Fact } from '../facts'
import { examples, numberOption } from '../options'
import { print } from '../terminal'

interface Options {
  theta?: number
  spins?: number
  table?: keyof typeof CURVES
  json?: boolean
}

const INTERVALS = 600

const grid = (from: number, to: number) =>
  Array.from({ length: INTERVALS + 1 }, (_, i) => (from * (INTERVALS - i) + to * i) / INTERVALS)

function required(options: Options, key: 'theta' | 'spins'): number {
  const value = options[key]
  if (value === undefined) throw new InputError(`This needs --${key}.`)
  return value
}

const CURVES = {
  bifurcation(): CsvValue[][] {
    const rows = grid(0, 1.5).slice(1)
    const row = (theta: number) => [
      theta,
      restPosition(theta),
      theta < 1 ? 0 : NaN,
      criticalRestPosition(theta),
    ]
    return [['theta', 'stable', 'unstable', 'critical_law'], ...rows.map(row)]
  },
  potential(options: Options): CsvValue[][] {
    const theta = required(options, 'theta')
    return [['x', 'potential'], ...grid(-1.5, 1.5).map((x) => [x, effectivePotential(x, theta)])]
  },
  distribution(options: Options): CsvValue[][] {
    const ring = ringEquilibrium(required(options, 'theta'), required(options, 'spins'))
    const positions = ring.support.flatMap(([low, high]) => grid(low, high))
    return [['x', 'density'], ...positions.map((x) => [x, ring.density(x)])]
  },
}

function equilibrium(options: Options): Promise<void> {
  if (options.table) return print(csvOf(CURVES[options.table](options)))
  const theta = required(options, 'theta')
  const rest = restPosition(theta)
  const facts: Fact[] = [
    ['rest', rest, 'the stable root x ≥ 0 of x = tanh(x/θ); −x is stable too'],
    ['critical_law', criticalRestPosition(theta), '√(3(1 − θ)), which it approaches as θ → 1'],
    ['barrier', potentialAbove(0, rest, theta), 'of the effective potential'],
  ]
  if (options.spins !== undefined) {
    const { moments, wellSpread } = ringEquilibrium(theta, options.spins)
    const { x, xSquared, vSquared, c1Squared } = moments
    facts.push(
      ['x_mean', x, '⟨x⟩ on the ring, exactly'],
      ['x_squared', xSquared, '⟨x²⟩'],
      ['v_squared', vSquared, '⟨v²⟩'],
      ['c1_squared', c1Squared, '⟨C₁²⟩'],
      ['well_spread', wellSpread, 'the standard deviation of x within one well'],
    )
  }
  return printFacts(facts, options.json)
}

export const equilibriumCommand = new Command('equilibrium')
  .summary('print the exact equilibrium')
  .description(
    'Print the rest position at a temperature, and the exact moments on a ring of N spins. It needs no run.',
  )
  .addOption(new Option('--theta <ratio>', 'the temperature θ').argParser(numberOption(1e-6, 1e9)))
  .addOption(new Option('--spins <count>', 'N').argParser(numberOption(3, LIMITS.spins, 'whole number')))
  .addOption(
    new Option('--table <name>', 'print a curve as CSV').choices(Object.keys(CURVES)).conflicts('json'),
  )
  .option('--json', 'print JSON')
  .addHelpText(
    'after',
    examples(
      'equilibrium --theta 0.98',
      'equilibrium --theta 0.9 --spins 101 --table distribution',
      'equilibrium --table bifurcation',
    ),
  )
  .action(equilibrium)
