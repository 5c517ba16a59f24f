// What counting and the flux both give, and the law that stands beside it.
import { byWell, kramersLogRates, type ByWell } from '../../equilibrium/barrier'
import { steadyBarrier } from '../../experiment/thresholds'
import type { ParameterValues } from '../../model/parameters'
import type { Findings, Reading } from '../measurement'
import type { Measured } from '../series'

export interface Counts {
  switches: number
  pending?: number
  /** Summed over the trajectories, each from when it first reached a well, or from a start in equilibrium. */
  time: number
}

export interface Rates extends Omit<Findings, 'numbers'>, Partial<Counts> {
  /** Of the switches in both directions. */
  rate: Reading
  /** Of leaving each well. */
  logRates: ByWell<Reading>
  transmission?: Measured
}

/** With fewer switches than this, the error bar is itself uncertain, and lopsided. */
export const FEW_SWITCHES = 20

/** There are two switches in the time of one stay in each well. */
export const overallRate = ({ positive, negative }: ByWell): number =>
  2 / (Math.exp(-positive) + Math.exp(-negative))

/** By the Eyring–Kramers law. NaN unless there are two wells that stay as they are. */
export function predictedLogRates(point: ParameterValues): ByWell {
  const barrier = steadyBarrier(point)
  return barrier ? kramersLogRates(barrier, point.delta, point.spins) : byWell(() => NaN)
}
