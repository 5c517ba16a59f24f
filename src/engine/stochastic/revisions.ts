// What earlier revisions of the kernels got wrong, and where that exceeded the sampling error.
import type { Point } from '../experiment/point'
import { valueRange } from '../experiment/schedule'
import type { Warning } from '../measure/warning'
import type { Series } from '../result'
import { stepWarning } from './step'

/** Whether it takes noise to reach a threshold, and not the mean motion or a fall into a well. */
function isReachedByNoise({ theta }: Point, { columns: { c1, c1_sd } }: Series, threshold?: number): boolean {
  if (threshold === undefined || !c1) return false
  const largest = (size: (i: number) => number) => c1.reduce((most, _, i) => Math.max(most, size(i) || 0), 0)
  const typical = largest((i) => Math.hypot(c1[i], c1_sd?.[i] || 0))
  const carried = valueRange(theta).lowest < 1 ? typical : largest((i) => Math.abs(c1[i]) - (c1_sd?.[i] ?? 0))
  return carried < threshold && threshold < 6 * typical
}

function causeOf(point: Point, series: Series, kernels: string[]): string | undefined {
  const { spins, delta, end, samples, escapeThreshold, switchThreshold, drive_frequency: omega } = point
  const [step, groups] = [Number(series.provenance.step), Number(series.provenance.groups)]
  const trajectories = series.ensemble?.finished ?? 0
  const splitting = kernels.includes('split/1') || kernels.includes('multispin/1')
  const modes = kernels.includes('modes/1') || kernels.includes('modes/2')
  // On a smaller ring, modes took every event singly.
  const gaussian = modes && spins > 1400
  const passages = [escapeThreshold, switchThreshold].some((one) => isReachedByNoise(point, series, one))
  if (passages && (splitting || gaussian))
    return 'misplaced crossings of a threshold within a step, which biases escape times and counts of switches'
  if (splitting && point.drive_amplitude !== 0) {
    const noise = Math.sqrt((16 * delta) / (spins * trajectories * end * (4 * delta ** 2 + omega ** 2)))
    const isLong = point.step === undefined && stepWarning(point, step / 2)
    if (isLong || (Math.abs(point.drive_amplitude) * (omega * step) ** 2) / 24 > noise)
      return 'followed the drive too coarsely for so long a run, which biases the gain and the work'
  }
  const shows = switchThreshold ? spins < 1e6 : trajectories * delta * end > spins ** (2 - (spins % 2) / 2)
  if (modes && groups < Math.floor(spins / 2) && shows)
    return 'rounded its groups at random, which biases long averages and rates of switching, and understates their errors'
  const looks = trajectories * Math.min(samples, (end * Math.min(delta, 1 / delta)) / 2)
  if (gaussian && delta * step ** 2 * (0.3 * delta + 0.08 * step) > Math.sqrt(2 / looks))
    return 'made variances up to 0.6% too small, which shows in an average over this run'
  return undefined
}

/** A warning, if the revision that computed a stored simulation is known to be biased at this point. */
export function knownBias(point: Point, series: Series): Warning | undefined {
  // Format 1 did not record the revision, and had only the first.
  const { algorithm, kernel = `${algorithm}/1` } = series.provenance
  const cause = causeOf(point, series, String(kernel).split(', '))
  return cause === undefined
    ? undefined
    : {
        kind: 'known-bias',
        cause: `An earlier revision of ${algorithm} computed this, and ${cause}.`,
        remedy: { run: true },
      }
}
