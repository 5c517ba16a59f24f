import { Command, Option } from 'commander'
import {
  criticalRestPosition,
  deepestRest,
  effectivePotential,
  potentialAbove,
} from '../../engine/equilibrium/rest'
import { freeEnergy, ringEquilibrium } from '../../engine/equilibrium/ring'
import { restPositions, vanishingForce } from '../../engine/equilibrium/wells'
import { InputError } from '../../engine/input-error'
import type { Cell } from '../../engine/measure/measurement'
import { csvOf } from '../../project/csv'
import { printFacts, type Fact } from '../facts'
import { examples, numberOptionFor } from '../options'
import { print } from '../terminal'

interface Options {
  theta?: number
  spins?: number
  appliedForce?: number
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

/** The deeper well, then the barrier and the shallower well, which are NaN if there is only one. */
function roots(theta: number, force: number): number[] {
  const all = restPositions(theta, force)
  const [barrier, other] = all.length === 1 ? [NaN, NaN] : [all[1], all[force < 0 ? 2 : 0]]
  return [deepestRest(theta, force), barrier, other]
}

const CURVES = {
  bifurcation({ appliedForce: force = 0 }: Options): Cell[][] {
    const row = (theta: number) => {
      const [rest, barrier, other] = roots(theta, force)
      return [theta, rest, barrier, force ? other : criticalRestPosition(theta)]
    }
    const header = ['theta', 'stable', 'unstable', force ? 'metastable' : 'critical_law']
    return [header, ...grid(0, 1.5).slice(1).map(row)]
  },
  potential(options: Options): Cell[][] {
    const theta = required(options, 'theta')
    const force = options.appliedForce ?? 0
    const positions = grid(force - 1.5, force + 1.5)
    return [['x', 'potential'], ...positions.map((x) => [x, effectivePotential(x, theta, force)])]
  },
  distribution(options: Options): Cell[][] {
    const ring = ringEquilibrium(required(options, 'theta'), required(options, 'spins'), options.appliedForce)
    const positions = ring.support.flatMap(([low, high]) => grid(low, high))
    return [['x', 'density'], ...positions.map((x) => [x, ring.density(x)])]
  },
}

function wellFacts(theta: number, force: number): Fact[] {
  const [rest, barrier, other] = roots(theta, force)
  if (force === 0) {
    return [
      ['rest', rest, 'the stable root x ≥ 0 of x = tanh(x/θ); −x is stable too'],
      ['critical_law', criticalRestPosition(theta), '√(3(1 − θ)), which it approaches as θ → 1'],
      ['barrier', potentialAbove(0, rest, theta), 'of the effective potential'],
    ]
  }
  const second: Fact[] = [
    ['metastable', other, 'the root in the shallower well'],
    ['unstable', barrier, 'the root between the wells'],
    ['barrier', potentialAbove(barrier, other, theta, force), 'seen from the shallower well'],
  ]
  return [
    ['rest', rest, 'the root of x = f + tanh(x/θ) in the deeper or only well'],
    ...(Number.isNaN(other) ? [] : second),
    ['vanishing_force', vanishingForce(theta), 'the |f| from which there is only one well'],
  ]
}

function equilibrium(options: Options): Promise<void> {
  if (options.table) return print(csvOf(CURVES[options.table](options)))
  const theta = required(options, 'theta')
  const { spins, appliedForce: force = 0 } = options
  const facts = wellFacts(theta, force)
  if (spins !== undefined) {
    const { moments, wellSpread } = ringEquilibrium(theta, spins, force)
    const { x, xSquared, vSquared, c1Squared } = moments
    facts.push(
      ['x_mean', x, '⟨x⟩ on the ring, exactly'],
      ['x_squared', xSquared, '⟨x²⟩'],
      ['v_squared', vSquared, '⟨v²⟩'],
      ['c1_squared', c1Squared, '⟨C₁²⟩'],
      ['well_spread', wellSpread, 'the standard deviation of x within one well'],
    )
    if (force !== 0) {
      const change = freeEnergy(theta, spins, force) - freeEnergy(theta, spins, 0)
      facts.push(['free_energy', change, 'for each spin, less that at f = 0'])
    }
  }
  return printFacts(facts, options.json)
}

export const equilibriumCommand = new Command('equilibrium')
  .summary('print the exact equilibrium')
  .description(
    'Print the rest position at a temperature and a force, and the exact moments on a ring of N spins. It needs no run.',
  )
  .addOption(new Option('--theta <ratio>', 'the temperature θ').argParser(numberOptionFor('model', 'theta')))
  .addOption(new Option('--spins <count>', 'N').argParser(numberOptionFor('stochastic', 'spins')))
  .addOption(
    new Option('--applied-force <f>', 'a constant force on the oscillator').argParser(
      numberOptionFor('model', 'force'),
    ),
  )
  .addOption(
    new Option('--table <name>', 'print a curve as CSV').choices(Object.keys(CURVES)).conflicts('json'),
  )
  .option('--json', 'print JSON')
  .addHelpText(
    'after',
    examples(
      'equilibrium --theta 0.98',
      'equilibrium --theta 0.9 --spins 101 --table distribution',
      'equilibrium --theta 0.8 --applied-force 0.03 --spins 1000',
      'equilibrium --table bifurcation',
    ),
  )
  .action(equilibrium)
