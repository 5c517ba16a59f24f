import { Command, Option } from 'commander'
import {
  completeBath,
  criticalTemperature,
  unitsOf,
  type Bath,
  type Oscillator,
} from '../../engine/equilibrium/units'
import { InputError } from '../../engine/input-error'
import { printFacts, type Fact } from '../facts'
import { anyNumber, examples } from '../options'

interface Options extends Oscillator, Partial<Bath> {
  spins?: number
  json?: boolean
}

function convert(options: Options): Promise<void> {
  const { theta, delta, temperature, attemptRate, spins } = options
  const bath = completeBath(options, options)
  const { time, length, velocity, force, energy } = unitsOf(options, spins ?? 1)
  const facts: Fact[] = [['critical_temperature', criticalTemperature(options), 'T_c, in K']]
  if ((theta ?? temperature) !== undefined) {
    facts.push(['temperature', bath.temperature, 'T, in K'], ['theta', bath.theta, 'θ = T/T_c'])
  }
  if ((delta ?? attemptRate) !== undefined) {
    facts.push(['attempt_rate', bath.attemptRate, 'α, in 1/s'], ['delta', bath.delta, 'δ = α/ω₀'])
  }
  facts.push(['time_unit', time, 'one unit of t, in s'])
  if (spins !== undefined) {
    facts.push(
      ['length_unit', length, 'one unit of x, in m'],
      ['velocity_unit', velocity, 'one unit of v, in m/s'],
      ['force_unit', force, 'one unit of f, in N'],
      ['energy_unit', energy, 'one unit of energy, work or heat for each spin, in J for the whole ring'],
    )
  }
  if (facts.some(([, value]) => !(value > 0 && value < Infinity))) {
    throw new InputError('These values are too extreme to convert. Check that they are in SI units.')
  }
  return printFacts(facts, options.json)
}

const number = (flags: string, help: string) => new Option(flags, help).argParser(anyNumber)

export const unitsCommand = new Command('units')
  .summary('convert to and from physical units')
  .description('Convert between T and θ, and between α and δ, for an oscillator given in SI units.')
  .addOption(number('--mass <kg>', 'the oscillator’s mass m').makeOptionMandatory())
  .addOption(number('--frequency <rad/s>', 'its angular frequency ω₀').makeOptionMandatory())
  .addOption(number('--coupling <newtons>', 'its coupling μ₀ to the spins').makeOptionMandatory())
  .addOption(number('--temperature <kelvins>', 'T, to find θ').conflicts('theta'))
  .addOption(number('--attempt-rate <per-second>', 'α, to find δ').conflicts('delta'))
  .addOption(number('--theta <ratio>', 'θ, to find T'))
  .addOption(number('--delta <ratio>', 'δ, to find α'))
  .addOption(number('--spins <count>', 'N, to find the units of x, v, f and energy'))
  .option('--json', 'print JSON')
  .addHelpText(
    'after',
    examples('units --mass 1e-20 --frequency 1e9 --coupling 6e-12 --temperature 250 --delta 0.1'),
  )
  .action(convert)
