// Many events at once. A step follows the mean motion, and then adds to each group one draw with just the
// variance that its independent modes have gained on the way. The oscillator gets what that noise did to it
// within the step, so that all the covariances are right to the fourth order in the step.
import { total } from '../elementary'
import { c1Of, coldnessBefore } from '../oscillator'
import { get, isTimeToYield, set, state, V, WALLS, X } from '../state'
import { drift, driftThroughStep, setDriftStep } from './drift'
import { watchStep } from './escape'
import { COSINE, modes, NOISE, noiseless, PAIR_BYTES, PAIRS, PER_MODE, POLARISATION, WEIGHT } from './groups'
import { longStep, startLongSteps, takesLongSteps } from './long-steps'
import { allowError, drawNoise } from './noise'

/** Constants cost less in a loop if they are read from memory. */
const SHARES = memory.data<f64>([1.0 / 12, 0.5, 0.25, 1])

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
  s.halfCosine = Math.cos(step / 2)
  s.halfSine = Math.sin(step / 2)
}

export function startSteps(variance: f64): void {
  allowError(variance)
  drift().c1 = c1Of(get(WALLS, 0))
  drift().halvings = 0
  setDriftStep(0)
  if (takesLongSteps()) startLongSteps()
}

/**
 * Moves the oscillator as the step's noise did. `jump` is what the noise added to C₁. `early` is its first moment
 * about the middle of the step, which is independent of that. Returns what they added to the integral of x.
 */
// @inline
function shake(jump: f64, early: f64, h: f64): f64 {
  const s = state()
  if (s.clamped) return 0
  const spread = (2 * s.halfSine) / h
  const push = early * (1 - h * h * (1.0 / 40))
  set(X, 0, get(X, 0) + jump * (1 - spread * s.halfCosine) + push * s.halfSine)
  set(V, 0, get(V, 0) + jump * spread * s.halfSine + push * s.halfCosine)
  return h * h * (jump * h * (1.0 / 24) + 0.15 * push)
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
  const one = v128.load64_splat(SHARES, 24)
  const forgetting = f64x2.splat(4 * s.delta * d.step)
  const held = f64x2.splat(4 * s.delta * d.gammaIntegral)
  const end = modes().end
  let noise = NOISE
  let jump = f64x2.splat(0)
  let gained = jump
  let spread = jump
  for (let at = PAIRS; at < end; at += PAIR_BYTES, noise += 8) {
    const old = v128.load(at, POLARISATION)
    const mean = v128.load(at + drifted)
    const z = f64x2.sub(forgetting, f64x2.mul(held, v128.load(at, COSINE)))
    // 1 − E² is z over this, by a Padé approximant that is good to 0.01% at the default step.
    const twelfth = f64x2.mul(f64x2.mul(z, z), v128.load64_splat(SHARES))
    const undecayed = f64x2.add(f64x2.add(one, f64x2.mul(z, v128.load64_splat(SHARES, 8))), twelfth)
    const had = f64x2.sub(one, f64x2.mul(old, old))
    const kept = f64x2.mul(f64x2.sub(old, mean), f64x2.add(old, mean))
    const variance = f64x2.add(kept, f64x2.mul(f64x2.div(z, undecayed), had))
    // A nearly empty group may go below zero. That keeps its mean right, and it then draws no noise.
    const size = f64x2.sqrt(f64x2.mul(f64x2.pmax(variance, f64x2.splat(0)), v128.load(at, PER_MODE)))
    const draw = f64x2.promote_low_f32x4(v128.load64_zero(noise))
    const kick = f64x2.mul(size, draw)
    v128.store(at, f64x2.add(mean, kick), POLARISATION)
    const weight = v128.load(at, WEIGHT)
    // Given where it ended, a group that forgets has on average strayed less, by tanh(z/4)/(z/4).
    const strayed = f64x2.sub(one, f64x2.mul(twelfth, v128.load64_splat(SHARES, 16)))
    jump = f64x2.add(jump, f64x2.mul(f64x2.mul(weight, strayed), kick))
    gained = f64x2.add(gained, f64x2.mul(f64x2.mul(weight, undecayed), variance))
    spread = f64x2.add(spread, f64x2.mul(weight, had))
  }
  const added = max(0, total(gained)) * s.perWall
  const moved = shake(total(jump), d.step * sqrt(added * (1.0 / 12)) * load<f32>(noise), d.step)

  // The groups have felt that motion of x, through dγ/dx = 2(1 − γ²)/θ.
  const coldness = coldnessBefore(timeLeft - 0.5 * d.step)
  const felt = f64x2.splat(4 * s.delta * coldness * (1 - d.squareIntegral / d.step) * moved)
  let c1 = f64x2.splat(0)
  for (let at = PAIRS; at < end; at += PAIR_BYTES) {
    const kicked = v128.load(at, POLARISATION)
    const next = f64x2.add(kicked, f64x2.mul(felt, f64x2.add(one, f64x2.mul(kicked, v128.load(at, COSINE)))))
    v128.store(at, next, POLARISATION)
    c1 = f64x2.add(c1, f64x2.mul(v128.load(at, WEIGHT), next))
  }
  d.c1 = total(c1) + (s.spins & 1 ? 0.5 * s.perWall : 0)
  const spins = <f64>(<i64>s.spins)
  if (s.watches) watchStep(spins * before, spins * d.c1, spins * spins * added, timeLeft, d.step)

  // Each event adds 1 to the variance of the count.
  const perSum = 0.125 * spins
  const events = total(gained) * perSum
  const variance = events + total(spread) * perSum
  allowError(variance)
  return events >= modes().leastEvents && variance >= modes().leastVariance
}

/** Goes on until the leg ends, it is time to pause, or events have become few. Returns whether they have. */
export function takeSteps(): bool {
  const s = state()
  let many = true
  const long = takesLongSteps()
  for (; many && s.stepsLeft > 0 && !isTimeToYield(); s.stepsLeft--)
    many = (long ? longStep() : step()) || noiseless
  s.timeLeft = s.stepsLeft * drift().step
  set(WALLS, 0, (1 - drift().c1) / s.perWall)
  return !many
}
