import { expect, test } from 'vitest'
import { scaledBessel } from '../numerics/bessel'
import { clampedCorrelation, clampedRelaxation } from './clamped'
import { zeroTemperatureCorrelation } from './zero-temperature'

/** Glauber's equations for the correlations of a ring, by small steps of the midpoint rule. */
function integrated({ x0, theta, r, spins }, tau, steps = 20000) {
  const gamma = Math.tanh((2 * x0) / theta)
  const moved = (from, at, h) =>
    from.map((c, n) => (n % spins === 0 ? 1 : c + h * (gamma * (at[n - 1] + at[n + 1]) - 2 * at[n])))
  let c = Array.from({ length: spins + 1 }, (_, n) => (r ** n + r ** (spins - n)) / (1 + r ** spins))
  for (let step = 0; step < steps; step++) c = moved(c, moved(c, c, tau / steps / 2), tau / steps)
  return c
}

test.each([
  { x0: 0.4, theta: 0.8, r: -0.3, spins: 7 },
  { x0: -0.9, theta: 0.5, r: 0.6, spins: 9 },
  { x0: 0, theta: 1, r: 1, spins: 12 },
])('a clamped ring of $spins spins follows Glauber’s equations, and settles', (chain) => {
  const expected = integrated(chain, 1.5)
  for (const n of [1, 2]) {
    expect(clampedRelaxation(chain, n)(1.5)).toBeCloseTo(expected[n], 7)
    const settled = clampedCorrelation(chain.x0, chain.theta, chain.spins, n)
    expect(clampedRelaxation(chain, n)(1e5)).toBeCloseTo(settled, 12)
  }
})

test.each([0, 0.3, 40, 1e7])('at γ = 1 the density of walls at τ = %f is ½ e^(−2τ)(I₀ + I₁)', (tau) => {
  const [i0, i1] = scaledBessel(1, 2 * tau)
  const c1 = clampedRelaxation({ x0: 1, theta: 1e-3, r: 0, spins: 1e15 }, 1)(tau)
  expect((1 - c1) / (i0 + i1)).toBeCloseTo(1, 8)
})

test('a list of correlations relaxes as the zero-temperature solution says', () => {
  const start = { r: 0, correlations: Array.from({ length: 40 }, (_, j) => Math.cos(j) / 3) }
  const c2 = clampedRelaxation({ ...start, x0: -1, theta: 1e-3, spins: 10 }, 2)
  expect(c2(3)).toBeCloseTo(zeroTemperatureCorrelation(start, -1, 2, 3), 9)
})

test('a long, cold, odd ring keeps its one bond that is no wall', () => {
  expect(clampedCorrelation(-1, 1e-3, 5001, 1)).toBeCloseTo(-1 + 2 / 5001, 12)
  expect(clampedRelaxation({ x0: -1, theta: 1e-3, r: 0, spins: 5001 }, 1)(1e9)).toBeCloseTo(-1 + 2 / 5001, 12)
})
