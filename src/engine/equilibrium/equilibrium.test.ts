import { describe, expect, test } from 'vitest'
import reference from '../../../test/reference/equilibrium.json'
import { bifurcationBranches } from './branches'
import { criticalRestPosition, effectivePotential, potentialAbove, restPosition } from './rest'
import { ringEquilibrium } from './ring'
import { BOLTZMANN, completeBath, criticalTemperature, unitsOf } from './units'

describe('rest positions', () => {
  test.each(reference)('match the reference at θ = $theta', ({ theta, rest_position }) => {
    expect(restPosition(theta)).toBeCloseTo(rest_position, 12)
  })

  test('tend to √(3(1 − θ))', () => {
    expect(restPosition(1 - 1e-6) / criticalRestPosition(1 - 1e-6)).toBeCloseTo(1, 5)
  })

  test('lie on branches that are minima of the potential if stable, and maxima if not', () => {
    const branches = bifurcationBranches(0.1, 1.5, 20)
    expect(branches.map(({ stable }) => stable)).toEqual([true, true, true, false])
    for (const { stable, theta, x } of branches) {
      theta.forEach((temperature, i) => {
        if (temperature === 1) return
        const rise = (shift) =>
          effectivePotential(x[i] + shift, temperature) - effectivePotential(x[i], temperature)
        expect([rise(1e-4) > 0, rise(-1e-4) > 0]).toEqual([stable, stable])
      })
    }
  })

  test('the potential is (2.22), and does not overflow', () => {
    expect(effectivePotential(-0.7, 0.4)).toBeCloseTo(0.245 - 0.4 * Math.log(2 * Math.cosh(1.75)), 14)
    expect(effectivePotential(1, 1e-6)).toBe(-0.5)
  })
})

test('a difference of potentials keeps the barrier ¾(1 − θ)² however shallow the wells', () => {
  const theta = 1 - 2 ** -27
  expect(potentialAbove(0, restPosition(theta), theta) / (0.75 * 2 ** -54)).toBeCloseTo(1, 5)
  for (const x of [-0.1, 0.8, 3]) {
    expect(potentialAbove(x, 0.7, 0.4)).toBeCloseTo(
      effectivePotential(x, 0.4) - effectivePotential(0.7, 0.4),
      14,
    )
  }
})

describe('a ring', () => {
  function integrate({ support, density }, power, nodes = 4000) {
    let sum = 0
    for (const [low, high] of support) {
      for (let k = 0; k < nodes; k++) {
        const x = low + ((high - low) * (k + 0.5)) / nodes
        sum += (x ** power * density(x) * (high - low)) / nodes
      }
    }
    return sum
  }

  test.each(reference)('of $spins spins at θ = $theta has the reference moments', (expected) => {
    const { x, xSquared, vSquared, c1Squared } = ringEquilibrium(expected.theta, expected.spins).moments
    expect(x).toBeCloseTo(expected.x, 9)
    expect(xSquared / expected.x2).toBeCloseTo(1, 9)
    expect(c1Squared / expected.c1_2).toBeCloseTo(1, 9)
    expect(vSquared).toBeCloseTo(expected.v2, 15)
  })

  test.each([
    [0.8, 3],
    [0.8, 9],
    [1e-6, 101],
    [0.05, 1e6 + 1],
    [0.2, 1e5],
    [0.999, 1e6],
    [1, 3e10],
    [0.5, 3e10 - 1],
    [0.1, 3e10],
    [1e9, 5000],
    [1e-6, 1e15],
    [0.06, 1e15 - 1],
    [0.5, 1e15],
    [1 - 1e-7, 1e15],
    [1, 1e15 - 1],
    [2, 1e15],
  ])('at θ = %f with %i spins has a P(x) with the same moments, from few terms', (theta, spins) => {
    const ring = ringEquilibrium(theta, spins)
    expect(ring.c1.length).toBeLessThan(10_000)
    expect(integrate(ring, 0)).toBeCloseTo(1, 4)
    expect((integrate(ring, 1) - ring.moments.x) / Math.sqrt(ring.moments.xSquared)).toBeCloseTo(0, 4)
    expect(integrate(ring, 2) / ring.moments.xSquared).toBeCloseTo(1, 4)
  })

  test.each([3e10, 1e15])('of %i spins has the limiting ⟨x²⟩ below, at and above θ = 1', (spins) => {
    const squared = (theta) => ringEquilibrium(theta, spins).moments.xSquared
    expect(squared(0.8)).toBeCloseTo(restPosition(0.8) ** 2, 8)
    // Γ(¾)/Γ(¼) √(12/N), from the quartic potential.
    expect(squared(1) / (0.33798912 * Math.sqrt(12 / spins))).toBeCloseTo(1, 4)
    expect((squared(2) * spins) / 4).toBeCloseTo(1, 4)
  })

  test.each([0.01, 0.37, 0.98, 1.5])('of 1e15 spins at θ = %f is normal within a well', (theta) => {
    const { wellSpread, density } = ringEquilibrium(theta, 1e15)
    const rest = restPosition(theta)
    const spread = theta / Math.sqrt(1e15 * (theta - 1 + rest ** 2))
    expect(wellSpread / spread).toBeCloseTo(1, 6)
    for (const z of [-3, 0, 1]) {
      const normal = Math.exp((-z * z) / 2) / (spread * Math.sqrt(2 * Math.PI))
      expect(density(-rest + z * spread) / normal).toBeCloseTo(theta < 1 ? 0.5 : 1, 4)
    }
  })
})

describe('physical units', () => {
  const oscillator = { mass: 2e-18, frequency: 3e6, coupling: 5e-14 }

  test('convert both ways', () => {
    const critical = 25e-28 / (2e-18 * 9e12 * 1.380649e-23)
    expect(criticalTemperature(oscillator) / critical).toBeCloseTo(1, 14)
    const model = completeBath(oscillator, { attemptRate: 3e5, temperature: critical / 2 })
    expect(model).toMatchObject({ theta: expect.closeTo(0.5, 14), delta: expect.closeTo(0.1, 14) })
    expect(completeBath(oscillator, { theta: model.theta, delta: model.delta })).toMatchObject({
      attemptRate: 3e5,
      temperature: expect.closeTo(critical / 2, 12),
    })
  })

  test('turn ⟨v²⟩ = θ/N into equipartition', () => {
    const { length, velocity, time } = unitsOf(oscillator, 400)
    const { temperature } = completeBath(oscillator, { theta: 0.7, delta: 1 })
    expect((oscillator.mass * velocity ** 2 * (0.7 / 400)) / (BOLTZMANN * temperature)).toBeCloseTo(1, 14)
    expect(length / time / velocity).toBeCloseTo(1, 14)
  })

  test('refuse what is not positive, by name', () => {
    expect(() => criticalTemperature({ ...oscillator, mass: 0 })).toThrow('m is 0')
    expect(() => completeBath(oscillator, { attemptRate: 1, temperature: NaN })).toThrow('T is NaN')
  })
})
