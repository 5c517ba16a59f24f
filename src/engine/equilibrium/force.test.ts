import { describe, expect, test } from 'vitest'
import reference from '../../../test/reference/free-energy.json'
import { bifurcationBranches, forceBranches } from './branches'
import { deepestRest, effectivePotential, potentialAbove } from './rest'
import { freeEnergy, ringEquilibrium } from './ring'
import { BOLTZMANN, criticalTemperature, unitsOf } from './units'
import { wallLaw } from './walls'

/** C₁ of every configuration of a small ring. */
const everyC1 = (spins) =>
  Array.from({ length: 2 ** spins }, (_, bits) => {
    const spin = (i) => 2 * ((bits >> (i % spins)) & 1) - 1
    return Array.from({ length: spins }, (_, i) => spin(i) * spin(i + 1)).reduce((a, b) => a + b) / spins
  })

const average = (values, weight) =>
  values.reduce((sum, c) => sum + c * weight(c), 0) / values.reduce((sum, c) => sum + weight(c), 0)

describe('a ring under a force', () => {
  test.each([
    [0.7, 7, -0.2],
    [0.4, 8, 0.05],
    [1.3, 3, 0.6],
  ])('at θ = %f with %i spins and f = %f agrees with a sum over its configurations', (theta, spins, f) => {
    const free = average(everyC1(spins), (c) => Math.exp((spins * (c + f) ** 2) / (2 * theta)))
    expect(ringEquilibrium(theta, spins, f).moments.x).toBeCloseTo(free + f, 12)
    const { c1, probability } = wallLaw(theta, spins, f, 'clamped')
    const clamped = average(everyC1(spins), (c) => Math.exp((spins * c * f) / theta))
    expect(c1.reduce((sum, c, i) => sum + c * probability[i], 0)).toBeCloseTo(clamped, 12)
  })

  test.each(reference)('has the reference free energy at θ = $theta, N = $spins', (expected) => {
    expect(freeEnergy(expected.theta, expected.spins, expected.force)).toBeCloseTo(expected.free_energy, 12)
  })

  test.each([
    [0.001, 3, -0.5],
    [0.8, 9, 0.1],
    [0.05, 1e6 + 1, -0.3],
    [1, 1e15, 1e-11],
    [0.5, 1e15, 4e-16],
    [0.5, 1e15 - 1, -0.1],
    [2, 1e15, 3],
  ])('at θ = %f with %i spins and f = %f has a P(x) with the same mean', (theta, spins, force) => {
    const { support, density, moments, wellSpread } = ringEquilibrium(theta, spins, force)
    let [total, shift] = [0, 0]
    for (const [low, high] of support) {
      for (let k = 0.5; k < 2000; k++) {
        const x = low + ((high - low) * k) / 2000
        total += (density(x) * (high - low)) / 2000
        shift += ((x - moments.x) * density(x) * (high - low)) / 2000
      }
    }
    expect(total).toBeCloseTo(1, 4)
    expect(Math.abs(shift)).toBeLessThan(1e-4 * (support.length > 1 ? 1 : wellSpread))
  })

  test('of 1e15 spins shares its weight between the wells by Boltzmann’s factor', () => {
    const rest = deepestRest(0.5, 0)
    const { x } = ringEquilibrium(0.5, 1e15, 4e-16).moments
    expect(x).toBeCloseTo(rest * Math.tanh((0.4 * rest) / 0.5), 6)
  })

  test('of 1e15 spins has the free energy and the spread of the deeper well', () => {
    const depth = (force) => effectivePotential(deepestRest(0.8, force), 0.8, force)
    expect(freeEnergy(0.8, 1e15, -0.03) - freeEnergy(0.8, 1e15, 0.2)).toBeCloseTo(
      depth(-0.03) - depth(0.2),
      13,
    )
    const curvature = 1 - (1 - (deepestRest(0.8, -0.03) + 0.03) ** 2) / 0.8
    expect((ringEquilibrium(0.8, 1e15, -0.03).wellSpread ** 2 * 1e15 * curvature) / 0.8).toBeCloseTo(1, 5)
  })
})

describe('the branches of rest positions', () => {
  function check(x, theta, force, stable) {
    expect(x - force - Math.tanh(x / theta)).toBeCloseTo(0, 12)
    const curvature = 1 - 1 / (theta * Math.cosh(x / theta) ** 2)
    expect(stable ? curvature : -curvature).toBeGreaterThan(-1e-6)
  }

  test.each([0.1, -0.02])('against θ at f = %f meet in a fold', (force) => {
    const branches = bifurcationBranches(0.1, 1.5, 20, force)
    for (const { stable, theta, x } of branches) x.forEach((at, i) => check(at, theta[i], force, stable))
    const [well, barrier] = branches.slice(2)
    expect(well.x[0]).toBeCloseTo(barrier.x[0], 6)
    expect(Math.sign(well.x[0])).toBe(-Math.sign(force))
  })

  test('against f are cut to the range, and fold where a well vanishes', () => {
    const branches = forceBranches(0.75, -0.3, 0.3)
    for (const { stable, force, x } of branches) x.forEach((at, i) => check(at, 0.75, force[i], stable))
    const fold = 0.5 - 0.75 * Math.atanh(0.5)
    const ends = branches.flatMap(({ force }) => [force[0], force.at(-1)])
    expect(ends).toEqual([-0.3, fold, -fold, 0.3, -fold, fold].map((end) => expect.closeTo(end, 12)))
    expect(forceBranches(0.75, 0.2, 0.3)).toHaveLength(1)
  })
})

test('a force tilts the potential', () => {
  expect(potentialAbove(0.8, -0.7, 0.4, 0.2)).toBeCloseTo(potentialAbove(0.8, -0.7, 0.4) - 0.3, 14)
})

test('the unit of force stretches the spring by the unit of x, and that of energy is N k T_c', () => {
  const oscillator = { mass: 1e-20, frequency: 1e9, coupling: 6e-12 }
  const { force, length, energy } = unitsOf(oscillator, 400)
  expect(force / (1e-20 * 1e18 * length)).toBeCloseTo(1, 12)
  expect(energy / (400 * BOLTZMANN * criticalTemperature(oscillator))).toBeCloseTo(1, 12)
})
