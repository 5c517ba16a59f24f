import { expect, test } from 'vitest'
import { scaledBessel } from './bessel'

/** (1/π) ∫ exp(z(cos q − 1)) cos nq dq, by the midpoint rule. */
function byIntegral(n, z, nodes = 20000) {
  let sum = 0
  for (let k = 0; k < nodes; k++) {
    const q = (Math.PI * (k + 0.5)) / nodes
    sum += Math.exp(-2 * z * Math.sin(q / 2) ** 2) * Math.cos(n * q)
  }
  return sum / nodes
}

test.each([0, 1e-9, 0.3, 5, 30.9, 31.1, 200, 1e6])(
  'scaled Bessel functions match their integral at %f',
  (z) => {
    for (const highest of [1, 12]) {
      scaledBessel(highest, z).forEach((value, n) => expect(value).toBeCloseTo(byIntegral(n, z), 12))
    }
  },
)
