import { expect, it } from 'vitest'
import { helpWhileItPays } from './helping'

/** The share of each minute for which the helper works, on a pretended clock, given its gain in that minute. */
function sharesOfHelp(gains, others = 0) {
  let [time, passes, joined] = [0, 0, 0]
  const shares = gains.map(() => 0)
  const tick = (helps) => () => {
    const minute = Math.floor(time++ / 60_000)
    if (joined !== helps) throw new Error('It must help just while it has joined.')
    passes += (helps ? gains[minute] : 1) / 10
    shares[minute] += helps / 60_000
  }
  const chain = {
    join: () => joined++,
    leave: () => joined--,
    help: tick(1),
    helpers: () => others + joined,
    passes: () => Math.floor(passes),
  }
  helpWhileItPays(chain, { now: () => time, nap: tick(0), isStopped: () => time >= 60_000 * gains.length })
  return shares
}

it('helps while that pays, stays away while it does not, and comes back', () => {
  const shares = sharesOfHelp([1.8, 1, 1, 1.8, 1.8])
  expect(Math.min(shares[0], shares[4])).toBeGreaterThan(0.98)
  expect(shares[2]).toBeLessThan(0.02)
})

it('never steps aside among other helpers, where one’s own gain is too small to measure', () => {
  expect(sharesOfHelp([1.05], 3)[0]).toBeCloseTo(1)
})
