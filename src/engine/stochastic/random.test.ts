import { describe, expect, it } from 'vitest'
import { openKernel } from './wasm'

const kernel = openKernel('split')
const words = (address, count) => new Uint32Array(kernel.memory.buffer, address.value, count)

function start(seed, point, trajectory) {
  kernel.setPoint(3, 1, 0)
  kernel.setThresholds(-Infinity, Infinity, -Infinity, Infinity)
  kernel.configure()
  kernel.setStart(0, 0, 1, false)
  kernel.start(seed, point, trajectory, 1)
}

describe('the generators', () => {
  // The known answers that Random123 publishes for Philox4x32-10.
  it.each([
    [0n, [0, 0, 0, 0], [0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8]],
    [-1n, [-1, -1, -1, -1], [0x408f276d, 0x41c83b0e, 0xa20bc7c6, 0x6d5451fd]],
    [
      0x299f31d0a4093822n,
      [0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344],
      [0xd16cfe09, 0x94fdcceb, 0x5001e420, 0x24126ea1],
    ],
  ])('gives the published Philox output %#', (key, counter, expected) => {
    kernel.philox(key, ...counter, kernel.WORKSPACE.value, 4)
    expect([...words(kernel.WORKSPACE, 4)]).toEqual(expected)
  })

  it('gives the output of the reference xoshiro128++ from the state 1, 2, 3, 4 in each lane', () => {
    words(kernel.MAIN_STREAM, 16).set([1, 2, 3, 4].flatMap((word) => [word, word, word, word]))
    kernel.drawWords(5)
    const expected = [641, 1573767, 3222811527, 3517856514, 836907274]
    expect([...words(kernel.WORKSPACE, 20)]).toEqual(expected.flatMap((word) => [word, word, word, word]))
  })

  it('shares no stretch of numbers between adjacent seeds, points and trajectories', () => {
    const pairs = new Set()
    let drawn = 0
    for (const seed of [0, 1, 2, 2 ** 32, 2 ** 32 + 1, Number.MAX_SAFE_INTEGER]) {
      for (let key = 0; key < 64; key++) {
        start(seed, key >> 3, key & 7)
        kernel.drawWords(64)
        const out = words(kernel.WORKSPACE, 256)
        for (let i = 4; i < 256; i++, drawn++) pairs.add(`${out[i - 4]} ${out[i]}`)
      }
    }
    expect(pairs.size).toBe(drawn)
  })
})

describe('Poisson counts', () => {
  const draws = 200_000

  it.each([0.02, 3, 9.99, 10, 37.5, 1000])('have the right law at a mean of %d', (mean) => {
    start(1, 0, 0)
    const seen = new Map()
    for (let i = 0; i < draws; i++) {
      const k = kernel.drawPoisson(mean)
      seen.set(k, (seen.get(k) ?? 0) + 1)
    }
    let [chiSquared, cells] = [0, 0]
    for (let k = 0, logP = -mean; k < 2 * mean + 50; logP += Math.log(mean / ++k)) {
      const expected = draws * Math.exp(logP)
      if (expected < 20) continue
      chiSquared += ((seen.get(k) ?? 0) - expected) ** 2 / expected
      cells++
    }
    expect(chiSquared).toBeLessThan(cells + 4 * Math.sqrt(2 * cells))
  })

  it('have the right mean and variance at a mean of 1e10', () => {
    start(1, 0, 0)
    const z = Array.from({ length: draws }, () => (kernel.drawPoisson(1e10) - 1e10) / 1e5)
    expect(Math.abs(z.reduce((a, b) => a + b) / draws)).toBeLessThan(4 / Math.sqrt(draws))
    expect(Math.abs(z.reduce((a, b) => a + b * b, 0) / draws - 1)).toBeLessThan(4 * Math.sqrt(2 / draws))
  })
})
