// Steps for fast spins, which need not shrink as 1/δ. A group's equation is linear, so its polarisation is the sum of
// a smooth part, which follows x (radau.ts), and of noise, which only decays. The noise at the step's end is drawn from
// its exact variance. Its first two moments in time, which are what the oscillator feels, are drawn given both ends.
import { logistic, total } from '../elementary'
import { state } from '../state'
import { drift, MOST_HALVINGS } from './drift'
import { allowError, drawNoise } from './noise'
import { COSINE, modes, NOISE, PAIR_BYTES, PAIRS, PER_MODE, POLARISATION, TRIAL, WEIGHT } from './groups'
import { drivePicture, picture } from './picture'
import { finishSmoothStep, LAST_CHANGE, lastGamma, meanGamma, SMOOTH, trySmoothStep } from './radau'

/** The offset in a pair of the noise at the step's end. */
const NEXT_NOISE: usize = TRIAL + 16
/** The stand-in ring costs as much as real spins do, so it is moved for at most this δt in a step. */
const MOST_PICTURED: f64 = 200

/** The plan's step says which kind is taken: see ../../modes-tuning.ts. */
// @inline
export function takesLongSteps(): bool {
  return state().longestStep * state().delta > 0.2
}

export function startLongSteps(): void {
  for (let at = PAIRS; at < modes().end; at += PAIR_BYTES) v128.store(at, v128.load(at, POLARISATION), SMOOTH)
}

// @inline
function c1At(offset: usize): f64 {
  let sum = f64x2.splat(0)
  for (let at = PAIRS; at < modes().end; at += PAIR_BYTES)
    sum = f64x2.add(sum, f64x2.mul(v128.load(at, WEIGHT), v128.load(at + offset)))
  return total(sum) + (state().spins & 1 ? 0.5 * state().perWall : 0)
}

/** Adds the noise to a step that was tried, and takes it. Returns whether there are still enough events for steps. */
function finishStep(h: f64, timeLeft: f64): bool {
  const s = state()
  const one = f64x2.splat(1)
  const zero = f64x2.splat(0)
  const gamma = f64x2.splat(meanGamma())
  const span = f64x2.splat(s.delta * h)
  let noise = NOISE
  let mean = zero
  let rise = zero
  let meanVariance = zero
  let riseVariance = zero
  let flux = zero
  let spread = zero
  drawNoise()
  for (let at = PAIRS, end = modes().end; at < end; at += PAIR_BYTES, noise += 8) {
    const cosine = v128.load(at, COSINE)
    const weight = v128.load(at, WEIGHT)
    // The noise decays by exp(−2w). The fractions are those of w/tanh w = 1 + w²L, and 1/L = 3 + w²Q.
    const w = f64x2.mul(span, f64x2.sub(one, f64x2.mul(gamma, cosine)))
    const safe = f64x2.pmax(w, f64x2.splat(0.004))
    const square = f64x2.mul(safe, safe)
    const chance = logistic(f64x2.add(safe, safe))
    const ratio = f64x2.div(f64x2.sub(one, f64x2.add(chance, chance)), safe)
    const l = f64x2.div(f64x2.sub(one, ratio), f64x2.mul(ratio, square))
    const ql = f64x2.div(f64x2.sub(one, f64x2.mul(f64x2.splat(3), l)), square)
    const tanh = f64x2.mul(w, ratio)
    const decay = f64x2.div(f64x2.sub(one, tanh), f64x2.add(one, tanh))

    // As in steps.ts, each mode gains the variance 1 − s′² − E²(1 − s²).
    const old = v128.load(at, POLARISATION)
    const smooth = v128.load(at, SMOOTH)
    const before = f64x2.sub(old, smooth)
    const moved = f64x2.add(smooth, v128.load(at, LAST_CHANGE))
    const expected = f64x2.add(moved, f64x2.mul(decay, before))
    const had = f64x2.sub(one, f64x2.mul(old, old))
    const has = f64x2.sub(one, f64x2.mul(expected, expected))
    const gained = f64x2.pmax(f64x2.sub(has, f64x2.mul(f64x2.mul(decay, decay), had)), zero)
    const draw = f64x2.promote_low_f32x4(v128.load64_zero(noise))
    const kick = f64x2.mul(f64x2.sqrt(f64x2.mul(gained, v128.load(at, PER_MODE))), draw)
    const after = f64x2.add(f64x2.mul(decay, before), kick)
    v128.store(at, after, NEXT_NOISE)

    // A mode's events in the step. The variance that they add is four times as much.
    const towards = f64x2.mul(f64x2.mul(span, f64x2.splat(0.5)), f64x2.sub(gamma, cosine))
    const events = f64x2.mul(weight, f64x2.sub(w, f64x2.mul(f64x2.add(smooth, moved), towards)))
    mean = f64x2.add(mean, f64x2.mul(f64x2.mul(weight, ratio), f64x2.add(before, after)))
    rise = f64x2.add(rise, f64x2.mul(f64x2.mul(weight, l), f64x2.sub(after, before)))
    meanVariance = f64x2.add(meanVariance, f64x2.mul(events, f64x2.mul(l, ratio)))
    riseVariance = f64x2.add(riseVariance, f64x2.mul(events, ql))
    flux = f64x2.add(flux, events)
    spread = f64x2.add(spread, f64x2.mul(weight, has))
  }
  finishSmoothStep(
    h,
    timeLeft,
    0.5 * total(mean) + sqrt(max(0, total(meanVariance)) * s.perWall) * load<f32>(noise),
    3 * total(rise) + sqrt(max(0, 12 * total(riseVariance)) * s.perWall) * load<f32>(noise, 4),
  )
  for (let at = PAIRS, end = modes().end; at < end; at += PAIR_BYTES) {
    const smooth = f64x2.add(v128.load(at, SMOOTH), v128.load(at, LAST_CHANGE))
    v128.store(at, smooth, SMOOTH)
    v128.store(at, f64x2.add(smooth, v128.load(at, NEXT_NOISE)), POLARISATION)
  }
  if (picture().bonds > 0) drivePicture((1 - lastGamma()) / 2, min(h, MOST_PICTURED / s.delta))

  const variance = total(spread) / (4 * s.perWall)
  allowError(variance)
  return (
    (total(flux) * drift().step) / (h * s.perWall) >= modes().leastEvents && variance >= modes().leastVariance
  )
}

/** Takes a step in as many parts as the tolerance asks for. A part is judged before its noise is drawn, which so stays unbiased. */
export function longStep(): bool {
  const d = drift()
  let timeLeft = state().stepsLeft * d.step
  let many = true
  for (let left: i64 = (<i64>1) << MOST_HALVINGS; left > 0;) {
    const part = (<i64>1) << (MOST_HALVINGS - d.halvings)
    const h = d.step / <f64>((<i64>1) << d.halvings)
    const error = trySmoothStep(h, timeLeft, c1At(SMOOTH))
    if (error > 1 && d.halvings < MOST_HALVINGS) {
      d.halvings++
      continue
    }
    many = finishStep(h, timeLeft)
    left -= part
    timeLeft -= h
    if (error < 1.0 / 24 && d.halvings > 0 && (left & part) == 0) d.halvings--
  }
  d.c1 = c1At(POLARISATION)
  return many
}
