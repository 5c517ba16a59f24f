// The power spectrum and the autocorrelation of x, about each trajectory's own mean.
import { fourierTransform } from '../../numerics/fourier'
import type { Measured } from '../series'
import { describeScatter, estimate, partsOf } from '../statistics/scatter'
import type { SpectrumTotals } from './gatherer'
import { bridged, spoiledBins } from './lines'
import { fittedPeak, NO_PEAK, resonanceIn, WIDTHS_FITTED, type Peak } from './peak'

/** The column of a row that counts its segments. */
export const SEGMENTS = 0

/** With a longer interval than this, the resonance and its flank are folded onto lower frequencies. */
export const LONGEST_INTERVAL = 1

/** The window's own width at half power is 1.44 bins. A narrower peak than this cannot be told from a line. */
const LEAST_WIDTH = 2.5

export interface Spectrum {
  /** Evenly spaced from 0. By the trapezoid rule, the density integrates to the variance of x. */
  omega: Float64Array
  density: Float64Array
  sem: Float64Array
  /** How many went in, over all trajectories, and the length of each in t. */
  segments: number
  segment: number
  /** A sentence on where the errors come from. */
  errorNote: string
}

export interface Autocorrelation {
  lag: Float64Array
  /** ⟨δx(t) δx(t + lag)⟩, which starts at the variance. */
  value: Float64Array
  sem: Float64Array
}

export interface Resonance {
  frequency: Measured
  quality: Measured
  /** In bins. */
  width: number
  /** Whether a drive's line covers it. */
  isHidden: boolean
  /** Why one of them is missing. */
  reason?: string
}

export const densityIn = (row: Float64Array): Float64Array =>
  row.subarray(1).map((sum) => sum / row[SEGMENTS])

/** How many values of x a segment has. */
const lengthOf = ({ blocks }: SpectrumTotals) => 2 * (blocks.columns - 2)

export const segmentOf = (totals: SpectrumTotals): number => lengthOf(totals) * totals.interval

/**
 * The frequencies that are given. Above half of π/Δt, those beyond it are folded back noticeably. That upper half is
 * left out if it holds next to no power, as it does unless Δt is long.
 */
function frequenciesOf(length: number, interval: number): Float64Array {
  const last = interval <= 0.6 ? length / 4 : length / 2
  return new Float64Array(last + 1).map((_, bin) => (2 * Math.PI * bin) / (length * interval))
}

/** Undefined until a trajectory has been through two segments. So are the autocorrelation and the resonance. */
export function spectrumOf(totals: SpectrumTotals): Spectrum | undefined {
  const parts = partsOf(totals, SEGMENTS)
  if (parts.rows.length === 0) return undefined
  const omega = frequenciesOf(lengthOf(totals), totals.interval)
  const { values, errors } = estimate(parts, (sum) => densityIn(sum.subarray(0, omega.length + 1)))
  const [segments, segment] = [parts.total[SEGMENTS], segmentOf(totals)]
  return { omega, density: values, sem: errors, segments, segment, errorNote: describeScatter(parts) }
}

/** A mean is taken over this share of the distance to ω = 0 or to the resonance, whichever is nearer. */
const SMOOTHING = 1 / 25

/** For a chart: where the spectrum changes slowly, its noisy bins are joined. */
export function smoothedSpectrumOf(totals: SpectrumTotals): Spectrum | undefined {
  const whole = spectrumOf(totals)
  if (!whole) return undefined
  const { centre } = resonanceIn(whole.density)
  const starts: number[] = []
  for (let bin = 0; bin < whole.omega.length;) {
    starts.push(bin)
    bin += Math.max(1, Math.floor(SMOOTHING * Math.min(bin, Math.abs(bin - centre))))
  }
  const joined = (values: Float64Array) =>
    Float64Array.from(starts, (start, i) => {
      const stretch = values.subarray(start, starts[i + 1] ?? whole.omega.length)
      return stretch.reduce((a, b) => a + b) / stretch.length
    })
  const { values, errors } = estimate(partsOf(totals, SEGMENTS), (sum) => joined(densityIn(sum)))
  return { ...whole, omega: joined(whole.omega), density: values, sem: errors }
}

/** ∫ S cos ωτ dω at τ = 0, Δt, 2Δt, …, for a density from 0 to π/Δt. */
export function cosineTransform(length: number, interval: number): (density: Float64Array) => Float64Array {
  const transform = fourierTransform(length)
  return (density) => {
    const re = new Float64Array(length).map((_, bin) => density[Math.min(bin, length - bin)])
    transform(re, new Float64Array(length))
    return re.map((sum) => (sum * Math.PI) / (length * interval))
  }
}

/** Up to a fifth of a segment. Beyond, the segment's far end would come round and add to it. */
function lagsOf(length: number, interval: number): Float64Array {
  return new Float64Array(Math.floor(length / 5) + 1).map((_, i) => i * interval)
}

/** The spectrum's transform is the autocorrelation times the window's own, which is divided out. */
export function autocorrelationOf(totals: SpectrumTotals): Autocorrelation | undefined {
  const parts = partsOf(totals, SEGMENTS)
  if (parts.rows.length === 0) return undefined
  const length = lengthOf(totals)
  const lag = lagsOf(length, totals.interval)
  const ofWindow = lag.map((_, i) => {
    const angle = (2 * Math.PI * i) / length
    return ((1 - i / length) * (2 + Math.cos(angle))) / 3 + Math.sin(angle) / (2 * Math.PI)
  })
  const transform = cosineTransform(length, totals.interval)
  const { values, errors } = estimate(parts, (sum) => {
    const windowed = transform(densityIn(sum))
    return ofWindow.map((share, i) => windowed[i] / share)
  })
  return { lag, value: values, sem: errors }
}

/** The peak among some bins, with its frequency in bins. */
function peakIn(density: Float64Array, bins: number[]): Peak {
  // Hann's window blurs the spectrum with a variance of a third of a bin squared. This takes that back.
  const sharpened = bins.map(
    (bin) => density[bin] - (density[bin - 1] - 2 * density[bin] + density[bin + 1]) / 6,
  )
  return fittedPeak(bins, sharpened)
}

export const HIDDEN = 'The drive’s line covers the resonance.'

/** `drive` is the frequency of a drive, whose lines are left out. */
export function resonanceOf(totals: SpectrumTotals, drive?: number): Resonance | undefined {
  const parts = partsOf(totals, SEGMENTS)
  if (parts.rows.length === 0) return undefined
  const density = densityIn(parts.total)
  const spoiled = drive
    ? spoiledBins(density, (drive * segmentOf(totals)) / (2 * Math.PI))
    : new Set<number>()
  const clean = (sum: Float64Array) => bridged(densityIn(sum), spoiled)
  const { centre, width } = resonanceIn(clean(parts.total))
  const first = Math.max(2, Math.floor(centre - WIDTHS_FITTED * width))
  const last = Math.min(density.length - 2, Math.ceil(centre + WIDTHS_FITTED * width))
  const bins = Array.from({ length: last - first + 1 }, (_, i) => first + i).filter(
    (bin) => !spoiled.has(bin),
  )
  const isHidden =
    spoiled.has(Math.round(centre)) &&
    [-1, 1].some((side) => spoiled.has(Math.round(centre + (side * width) / 2)))
  const none = { frequency: { value: NaN }, quality: { value: NaN }, width, isHidden }
  if (isHidden) return { ...none, reason: HIDDEN }
  if (totals.interval > LONGEST_INTERVAL)
    return { ...none, reason: 'x was read too seldom to show the resonance.' }

  const isResolved = width >= LEAST_WIDTH
  const { values, errors } = estimate(parts, (sum) => {
    const peak = isResolved
      ? peakIn(clean(sum), bins)
      : { ...NO_PEAK, frequency: resonanceIn(clean(sum)).centre }
    return [(2 * Math.PI * peak.frequency) / segmentOf(totals), peak.quality]
  })
  const [frequency, quality] = [0, 1].map((i) => ({ value: values[i], error: errors[i] }))
  // A peak that vanishes when one part is left out is too close to the noise to be given.
  if (!Number.isFinite(frequency.error) || (isResolved && !(quality.error < quality.value))) {
    return {
      ...none,
      reason: 'No resonance stands out: the oscillator is overdamped, or the spectrum is still too noisy.',
    }
  }
  if (isResolved) return { ...none, frequency, quality }
  return {
    ...none,
    frequency,
    reason: 'The peak is narrower than the segments resolve, so it has no quality factor.',
  }
}
