// A second thread gains nothing if it shares a core with the first. Results do not depend on who helps, so a lone
// helper now and then steps aside, and stays away if the chain is about as quick without it.
import type { Sharing } from '../engine/stochastic/wasm'

const WORTHWHILE_GAIN = 1.15
/** The least time and the fewest passes over which a pace is measured. */
const TRIAL = { ms: 200, passes: 4 }
/** The time between trials doubles while their verdict stays the same. */
const BETWEEN_MS = { least: 2000, most: 32_000 }

export interface Surroundings {
  now(): number
  nap(): void
  isStopped(): boolean
}

export function helpWhileItPays(chain: Sharing, { now, nap, isStopped }: Surroundings): void {
  function spend(helps: boolean, ms: number, passes: number): void {
    const [from, first] = [now(), chain.passes()]
    while (!isStopped() && (now() - from < ms || chain.passes() - first < passes))
      (helps ? chain.help : nap)()
  }

  /** Passes for each millisecond, from the start of one. */
  function pace(helps: boolean): number {
    spend(helps, 0, 1)
    const [from, first] = [now(), chain.passes()]
    spend(helps, TRIAL.ms, TRIAL.passes)
    return (chain.passes() - first) / (now() - from)
  }

  chain.join()
  let helps = true
  for (let ms = BETWEEN_MS.least; !isStopped();) {
    spend(helps, ms, 0)
    if (!helps) chain.join()
    let pays = true
    if (chain.helpers() === 1) {
      const together = pace(true)
      chain.leave()
      pays = together > WORTHWHILE_GAIN * pace(false)
      if (pays) chain.join()
    }
    ms = pays === helps ? Math.min(2 * ms, BETWEEN_MS.most) : BETWEEN_MS.least
    helps = pays
  }
  if (helps) chain.leave()
}
