import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { ticksOf } from './ticks'

const labels = (range, axis = {}, most = 6) =>
  ticksOf(range, { log: false, ...axis }, most)
    .major.map(({ label }) => label)
    .join(' ')

describe('ticks', () => {
  it('are round, with one number of decimals and a true minus sign', () => {
    expect(labels([-0.13, 0.13])).toBe('−0.10 −0.05 0 0.05 0.10')
    expect(labels([0, 50000])).toBe('0 10000 20000 30000 40000 50000')
    expect(labels([0, 1e-11], {}, 3)).toBe('0 0.5×10⁻¹¹ 1.0×10⁻¹¹')
    expect(labels([0.8, 3.2], { whole: true })).toBe('1 2 3')
  })

  it('on a log axis thin out over many decades and fill in over few', () => {
    expect(labels([1e-12, 1], { log: true })).toBe('10⁻¹² 10⁻¹⁰ 10⁻⁸ 10⁻⁶ 10⁻⁴ 10⁻² 10⁰')
    expect(labels([0.004, 0.11], { log: true })).toBe('0.005 0.01 0.02 0.05 0.1')
    expect(labels([0.2, 0.5], { log: true })).toBe('0.20 0.25 0.30 0.35 0.40 0.45 0.50')
  })

  it('are few, inside the range and told apart by their labels, at any zoom', () => {
    const power = (min, max) => fc.double({ min, max, noNaN: true }).map((exponent) => 10 ** exponent)
    fc.assert(
      fc.property(power(-30, 30), power(-12, 12), fc.boolean(), (low, width, log) => {
        const high = low * (1 + width)
        const { major } = ticksOf([low, high], { log }, 6)
        expect(major.length).toBeGreaterThan(1)
        expect(major.length).toBeLessThan(10)
        expect(new Set(major.map(({ label }) => label)).size).toBe(major.length)
        for (const { value } of major)
          expect(Math.abs(value - (low + high) / 2)).toBeLessThan(0.501 * (high - low))
      }),
      { seed: 1, numRuns: 500 },
    )
  })
})
