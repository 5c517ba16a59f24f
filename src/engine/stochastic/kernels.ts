import { forceVaries } from '../experiment/force'
import type { Point } from '../experiment/point'
import { countKnots, valueRange } from '../experiment/schedule'
import type { Warning } from '../measure/warning'
import type { Algorithm } from '../model/parameters'
import type { Plan } from '../result'
import { modesNanoseconds } from './modes-cost'
import { modesWarning, tuneModes } from './modes-tuning'
import { defaultStep, stepWarning } from './step'

export type KernelName = Exclude<Algorithm, 'auto'>

export type Tuning = Pick<Plan, 'step' | 'settings'>

export interface KernelInfo {
  /**
   * Raise it with any change in the numbers that a seed gives; revisions.test.ts says when. A trajectory that
   * another revision began is then started again, so that no trajectory mixes two.
   */
  revision: number
  /** It can still compute the revisions from this one on, to finish a run as it was begun. */
  oldestRevision?: number
  /** Completes "The process was simulated by …". */
  description: string
  /** The version that brought it. `auto` does not choose it for a run that an earlier one began. */
  since: string
  /** Whether it moves real spins. If not, one ring's Cₙ has only the right mean from n = 2, and walls have no places. */
  realSpins: boolean
  /** Whether it takes time steps, and so has a step error. */
  stepped: boolean
  tune(point: Point): Tuning
  /** A warning, if it is set up too coarsely for this point. */
  warning?(point: Point, tuning: Tuning): Warning | undefined
  /** The most trajectories that it runs at once. More than one are correlated. */
  lanes: number
  mostSpins: number
  /** From this size, threads that share a chain gain more than their meetings cost. */
  sharedFrom?: number
  /** A forecast for one unit of work on the machine of docs/performance.md, apart from recording it. */
  nanoseconds(point: Point, tuning: Tuning, lanes: number): number
  /** The memory of one unit. */
  bytes(spins: number): number
}

const updatesOf = ({ spins, delta, end }: Point): number => spins * delta * end

const stepsOf = ({ samples, end, theta, force }: Point, { step }: Tuning) =>
  Math.max(samples, (end + Math.min(end, 4)) / step) + countKnots(theta) + countKnots(force)

/** Drawing a ring, and counting its C₂ at every sample. */
const ringCost = ({ spins, samples }: Point) => spins / 8 + (samples * spins) / 110

/** The mean cost of an update under `split`, over a run in which a cold chain coarsens. */
function splitUpdate({ theta, delta, end, spins, r, x0 }: Point): number {
  const dense = spins > 2e7 ? 2 : 1.1
  const { highest } = valueRange(theta)
  if (highest > 0.7 || spins > 2 ** 31 || (r === 0 && Math.abs(x0) > 1)) return dense
  const defects =
    Math.exp(-2 / highest) + Math.min((1 - Math.abs(r)) / 2, 1 / Math.sqrt(Math.PI * delta * end))
  return Math.min(dense, defects * (2.5 + 60 * defects))
}

/** As assembly/small.ts decides. */
const isSmall = ({ spins, delta }: Point, { step }: Tuning) => spins <= 16384 && spins * delta * step <= 200

const SPLITTING = {
  oldestRevision: 1,
  since: '0.1.0',
  realSpins: true,
  stepped: true,
  tune: (point: Point) => ({ step: point.step ?? defaultStep(point) }),
  warning: (point: Point, { step }: Tuning) => stepWarning(point, step),
}

/**
 * Each has a file of its name in assembly/, and the conformance suite runs over them all.
 * A ring of real spins must fit in the 4 GiB that WebAssembly can address.
 */
export const KERNELS: Record<KernelName, KernelInfo> = {
  exact: {
    revision: 1,
    description: 'exact continuous-time sampling by thinning',
    since: '0.1.0',
    realSpins: true,
    stepped: false,
    tune: () => ({ step: 0 }),
    lanes: 1,
    mostSpins: 3e10,
    nanoseconds: (point) =>
      updatesOf(point) * (forceVaries(point) ? 170 : point.spins * point.delta > 2000 ? 9 : 55) +
      ringCost(point),
    bytes: (spins) => spins / 8,
  },
  split: {
    description: 'a second-order splitting of the oscillator’s rotation from continuous-time spin dynamics',
    revision: 3,
    ...SPLITTING,
    lanes: 1,
    mostSpins: 3e10,
    sharedFrom: 8e6,
    nanoseconds: (point, tuning) =>
      ringCost(point) +
      stepsOf(point, tuning) * (forceVaries(point) ? 60 : 0) +
      (isSmall(point, tuning)
        ? updatesOf(point) * 1.2 + stepsOf(point, tuning) * 55 + point.spins * (2 + point.samples / 20)
        : updatesOf(point) * splitUpdate(point) + stepsOf(point, tuning) * 150),
    bytes: (spins) => (spins <= 2 ** 31 ? spins / 4 + Math.min(2 ** 24, 2 * spins) : spins / 8),
  },
  multispin: {
    description: 'a second-order splitting with multispin coding',
    revision: 2,
    ...SPLITTING,
    lanes: 128,
    mostSpins: 2e8,
    nanoseconds: (point, tuning, lanes) =>
      updatesOf(point) * 7 + stepsOf(point, tuning) * 30 * lanes + point.spins * (point.samples + 15),
    bytes: (spins) => 16 * spins,
  },
  modes: {
    revision: 4,
    description:
      'an exact mapping of the ring onto independent two-level modes, which were counted in groups',
    since: '0.2.0',
    realSpins: false,
    stepped: true,
    tune: tuneModes,
    warning: modesWarning,
    lanes: 1,
    mostSpins: 1e15,
    nanoseconds: modesNanoseconds,
    bytes: () => 2 ** 20,
  },
}

export const KERNEL_NAMES = Object.keys(KERNELS) as KernelName[]
