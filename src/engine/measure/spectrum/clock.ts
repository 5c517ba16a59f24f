// When the spectrum reads x. It has a clock of its own, so that a long run needs no more samples than a short one.
import type { Clock } from '../../ensemble/totals'
import { slowestRate } from '../../equilibrium/fluctuations'
import { wellPositions } from '../../equilibrium/wells'
import type { Point } from '../../experiment/point'
import { evenPart, longestGap, sampleTime, timeInGaps } from '../../experiment/samples'
import { valueAt } from '../../experiment/schedule'
import type { SpectrumPlan } from '../../result'
import { rounded } from '../../rounding'

export const SHORTEST_SEGMENT = 32
export const LONGEST_SEGMENT = 2 ** 18
const LONGEST_BY_DEFAULT = 2 ** 14
/** A segment of so many decay times lowers a peak by 0.5%. */
export const RESOLVING_DECAY_TIMES = 50

export function isSegmentLength(length: number): boolean {
  return length >= SHORTEST_SEGMENT && length <= LONGEST_SEGMENT && (length & (length - 1)) === 0
}

export interface SpectrumClock extends SpectrumPlan, Clock {
  /** Segments overlap by half, and the last ends with the run. */
  segments: number
  ticks: number
  interval: number
}

function wantedSegment({ theta, force, delta, spins, end }: Point): number {
  const last = valueAt(theta, end)
  const wells = wellPositions(last, valueAt(force, end))
  // Three digits hide the last bits of tanh, which differ between runtimes.
  return rounded(RESOLVING_DECAY_TIMES / Math.min(...wells.map((x) => slowestRate(last, delta, x, spins))), 3)
}

/** Ticks divide the time between samples evenly, or fall on every so many samples, so that no step is cut short. */
export function spectrumPlanOf(point: Point): SpectrumPlan | undefined {
  const { spectrumFrom, spectrumSegment, end, drive_amplitude, drive_frequency } = point
  if (spectrumFrom === undefined) return undefined
  const longest =
    point.spectrumInterval ?? Math.min(0.5, drive_amplitude === 0 ? Infinity : 1 / drive_frequency)
  const ratio = longestGap(evenPart(point)) / longest
  const [parts, stride] = [Math.max(1, Math.ceil(ratio - 1e-9)), Math.max(1, Math.floor(1 / ratio + 1e-9))]
  const interval = timeInGaps(evenPart(point), stride, parts)
  const wanted = (spectrumSegment ?? wantedSegment(point)) / interval
  const most = spectrumSegment === undefined ? LONGEST_BY_DEFAULT : LONGEST_SEGMENT
  let length = SHORTEST_SEGMENT
  // Two segments must fit.
  while (length < wanted * (1 - 1e-9) && length < most && 3 * length * interval <= end - spectrumFrom)
    length *= 2
  return { parts, stride, length }
}

export function clockOf(point: Point, plan: SpectrumPlan): SpectrumClock {
  const { end, spectrumFrom = 0 } = point
  const grid = evenPart(point)
  const { parts, stride, length } = plan
  const last = (grid.samples - 1) * parts
  const interval = timeInGaps(grid, stride, parts)
  const segments = Math.floor((2 * ((end - spectrumFrom) / interval + 1)) / length) - 1
  const ticks = ((segments + 1) * length) / 2
  const timeOf = (tick: number) => {
    if (tick >= ticks) return Infinity
    const part = last - (ticks - 1 - tick) * stride
    return part % parts === 0 ? sampleTime(grid, part / parts) : timeInGaps(grid, part, parts)
  }
  return { ...plan, segments, ticks, interval, timeOf }
}
