// Many events at once. A step follows the mean motion, and then adds to each group one draw with just the
// variance that its independent modes have gained on the way.
import { total } from '../elementary'
import { c1Of } from '../oscillator'
import { fill } from '../random'
import { get, isTimeToYield, MAIN_STREAM, set, state, V, WALLS, WELL, X } from '../state'
import { watchSwitch } from '../watch'
import { drift, driftThroughStep, setDriftStep } from './drift'
import { watchStep } from './escape'
import { COSINE, modes, NOISE, noiseless, PAIR_BYTES, PAIRS, PER_MODE, POLARISATION, WEIGHT } from './groups'

// The sum of two uniform numbers, bent by this cubic, has the first five moments of a normal one. The sum over
// groups and steps, which is all that the oscillator feels, is then normal to far below any sampling error.
const CUBIC = memory.data<f32>([2.065652527648862 / 65536, 0.9353105317683558 / 281474976710656.0, 1])

// @inline
function drawNoise(): void {
  const vectors = (modes().groups + 3) >> 2
  fill(MAIN_STREAM, NOISE, vectors)
  for (let at = NOISE, end = at + 16 * vectors; at < end; at += 16) {
    const sum = f32x4.convert_i32x4_s(i32x4.extadd_pairwise_i16x8_s(v128.load(at)))
    const centred = f32x4.add(sum, v128.load32_splat(CUBIC + 8))
    const bend = f32x4.mul(v128.load32_splat(CUBIC + 4), f32x4.mul(centred, centred))
    v128.store(at, f32x4.mul(centred, f32x4.add(v128.load32_splat(CUBIC), bend)))
  }
}

/** The longest step in this leg. The spread of x starts from nothing, so the first steps are short. */
// @inline
export function longestStep(): f64 {
  return min(state().longestStep, state().until / 16)
}

/** Divides what is left of the leg into equal steps. */
export function divideRest(): void {
  const s = state()
  s.stepsLeft = max<f64>(1, ceil(s.timeLeft / longestStep() - 1e-9))
  const step = s.timeLeft / s.stepsLeft
  // Legs differ by the rounding of their ends, which is not worth new tables if it cannot add up to an error.
  if (abs(step - drift().step) * (1 + s.until) * (1 + s.delta) <= 0.01 * drift().allowed * step) return
  setDriftStep(step)
  s.halfCosine = s.clamped ? 1 : Math.cos(step / 2)
  s.halfSine = s.clamped ? 0 : Math.sin(step / 2)
}

/** A chain with few walls has less noise, and so needs a more accurate drift. The count's variance is at most N/8. */
// @inline
function allowError(variance: f64): void {
  drift().allowed = modes().tolerance * sqrt(min(1, 16 * max(variance, 1) * state().perWall))
}

export function startSteps(variance: f64): void {
  allowError(variance)
  drift().c1 = c1Of(get(WALLS, 0))
  drift().halvings = 0
  setDriftStep(0)
}

/** Returns whether there are still enough events for steps. */
// @inline
function step(): bool {
  const s = state()
  const d = drift()
  const before = d.c1
  const timeLeft = s.stepsLeft * d.step
  drawNoise()
  const drifted = driftThroughStep(timeLeft)

  // A mode forgets its state as E = exp(−2δ∫(1 − γ cos q) dt). If a group's polarisation goes from s to s′,
  // each of its modes has gained the variance 1 − s′² − E²(1 − s²), whatever γ did meanwhile.
  const one = f64x2.splat(1)
  const forgetting = f64x2.splat(4 * s.delta * d.step)
  const held = f64x2.splat(4 * s.delta * d.gammaIntegral)
  const loudness = f64x2.splat(noiseless ? 0 : 1)
  let c1 = f64x2.splat(0)
  let gained = c1
  let spread = c1
  for (let at = PAIRS, noise = NOISE, end = modes().end; at < end; at += PAIR_BYTES, noise += 8) {
    const old = v128.load(at, POLARISATION)
    const mean = v128.load(at + drifted)
    const z = f64x2.sub(forgetting, f64x2.mul(held, v128.load(at, COSINE)))
    // 1 − E², by a Padé approximant that is good to 0.1% at the longest step.
    const lost = f64x2.div(
      z,
      f64x2.add(one, f64x2.mul(z, f64x2.add(f64x2.splat(0.5), f64x2.mul(z, f64x2.splat(1.0 / 12))))),
    )
    const had = f64x2.sub(one, f64x2.mul(old, old))
    const variance = f64x2.add(f64x2.mul(f64x2.sub(old, mean), f64x2.add(old, mean)), f64x2.mul(lost, had))
    // A nearly empty group may go below zero. That keeps its mean right, and it then draws no noise.
    const size = f64x2.sqrt(f64x2.mul(f64x2.pmax(variance, f64x2.splat(0)), v128.load(at, PER_MODE)))
    const draw = f64x2.mul(loudness, f64x2.promote_low_f32x4(v128.load64_zero(noise)))
    const next = f64x2.add(mean, f64x2.mul(size, draw))
    v128.store(at, next, POLARISATION)
    const weight = v128.load(at, WEIGHT)
    c1 = f64x2.add(c1, f64x2.mul(weight, next))
    gained = f64x2.add(gained, f64x2.mul(weight, variance))
    spread = f64x2.add(spread, f64x2.mul(weight, had))
  }

  // The oscillator feels the noise as if it had all come in the middle of the step.
  const after = total(c1) + (s.spins & 1 ? 0.5 * s.perWall : 0)
  const jump = after - d.c1
  d.c1 = after
  set(X, 0, get(X, 0) + jump * (1 - s.halfCosine))
  set(V, 0, get(V, 0) + jump * s.halfSine)
  if (s.escapeLevel < Infinity && get(WELL, 0) == 0)
    watchStep(before, after, total(gained) * s.perWall, timeLeft, d.step)
  if (s.switchLevel < Infinity) watchSwitch(0, after * <f64>s.spins, timeLeft - 0.5 * d.step)

  // Each event adds 1 to the variance of the count.
  const perSum = 0.125 * <f64>(<i64>s.spins)
  const events = total(gained) * perSum
  const variance = events + total(spread) * perSum
  allowError(variance)
  return (events >= modes().leastEvents && variance >= modes().leastVariance) || noiseless
}

/** Goes on until the leg ends, it is time to pause, or events have become few. Returns whether they have. */
export function takeSteps(): bool {
  const s = state()
  let many = true
  for (; many && s.stepsLeft > 0 && !isTimeToYield(); s.stepsLeft--) many = step()
  s.timeLeft = s.stepsLeft * drift().step
  set(WALLS, 0, (1 - drift().c1) / s.perWall)
  return !many
}
