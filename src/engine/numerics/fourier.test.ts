import { expect, it } from 'vitest'
import { fourierTransform } from './fourier'

it.each([2, 8, 64])('is the direct sum for %d values', (length) => {
  const re = new Float64Array(length).map((_, j) => Math.sin(j * j + 1))
  const im = re.map((_, j) => 1 / (j + 1))
  const direct = Array.from(re, (_, k) => {
    const angle = (j) => (-2 * Math.PI * j * k) / length
    return [
      re.reduce((sum, value, j) => sum + value * Math.cos(angle(j)) - im[j] * Math.sin(angle(j)), 0),
      re.reduce((sum, value, j) => sum + value * Math.sin(angle(j)) + im[j] * Math.cos(angle(j)), 0),
    ]
  })
  fourierTransform(length)(re, im)
  direct.forEach(([a, b], k) => expect(Math.hypot(re[k] - a, im[k] - b)).toBeLessThan(1e-11))
})
