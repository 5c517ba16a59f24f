// Draws x from the finite ring's equilibrium, P(x) ∝ exp(−N(x²/2 − f x)/θ) [coshᴺ(x/θ) + sinhᴺ(x/θ)], by rejection
// under a staircase that covers each well. With the spins then drawn at r = tanh(x/θ), the whole state is exact.
import { uniform } from './random'
import { EQUILIBRIUM, get, MAIN_STREAM, set, state } from './state'

const STEPS_IN_A_WELL: i32 = 1024
/** A density this many e-folds below its peak is left out. */
const DEPTH: f64 = 45
/** A step is so narrow that the density within it exceeds that at its ends by far less than this. */
const HEADROOM: f64 = 0.01

/** For each step: its left end, its width, the logarithm of its height, and the area up to its right end. */
const LEFT: usize = EQUILIBRIUM
const WIDTH: usize = LEFT + 16 * STEPS_IN_A_WELL
const HEIGHT: usize = WIDTH + 16 * STEPS_IN_A_WELL
const AREA: usize = HEIGHT + 16 * STEPS_IN_A_WELL

let steps = 0
let theta: f64 = 1
let force: f64 = 0
/** The potential is measured from here. Its terms times N would otherwise round by more than 1. */
let reference: f64 = 0

function potential(x: f64): f64 {
  const end = abs(x)
  const start = abs(reference)
  const u = (end - start) / theta
  const tilt = force * (x - reference)
  if (abs(u) < 1) {
    const coshRatio = Math.log1p(2 * Math.sinh(u / 2) ** 2 + Math.tanh(start / theta) * Math.sinh(u))
    return ((end - start) * (end + start)) / 2 - theta * coshRatio - tilt
  }
  const tails = Math.log1p(Math.exp((-2 * end) / theta)) - Math.log1p(Math.exp((-2 * start) / theta))
  return ((end - start) * (end - 1 + (start - 1))) / 2 - theta * tails - tilt
}

function logDensity(x: f64): f64 {
  const spins = <f64>state().spins
  const exponent = (-2 * abs(x)) / theta
  const logTanh = spins * (Math.log1p(-Math.exp(exponent)) - Math.log1p(Math.exp(exponent)))
  // At x < 0 an odd ring must have a bond without a wall, whose weight may be below the smallest double.
  const frustrated = exponent < -600 ? Math.log(2 * spins) + exponent : Math.log(-Math.expm1(logTanh))
  return (
    (x < 0 && state().spins & 1 ? frustrated : Math.log1p(Math.exp(logTanh))) - (spins / theta) * potential(x)
  )
}

function peakWithin(low: f64, high: f64): f64 {
  for (let round = 0; round < 100; round++) {
    const third = (high - low) / 3
    if (logDensity(low + third) < logDensity(high - third)) low += third
    else high -= third
  }
  return low
}

/** Where the density falls to a level between the peak and a limit, or else that limit. */
function flank(inside: f64, outside: f64, level: f64): f64 {
  if (logDensity(outside) > level) return outside
  for (let round = 0; round < 70; round++) {
    const middle = (inside + outside) / 2
    if (logDensity(middle) > level) inside = middle
    else outside = middle
  }
  return outside
}

function coverWell(low: f64, high: f64): void {
  const peak = peakWithin(low, high)
  const left = flank(peak, low, logDensity(peak) - DEPTH)
  const width = (flank(peak, high, logDensity(peak) - DEPTH) - left) / STEPS_IN_A_WELL
  for (let i = 0, before = logDensity(left); i < STEPS_IN_A_WELL; i++, steps++) {
    const after = logDensity(left + (i + 1) * width)
    set(LEFT, steps, left + i * width)
    set(WIDTH, steps, width)
    set(HEIGHT, steps, max(before, after) + HEADROOM)
    before = after
  }
}

/**
 * `rest` is where the likeliest well lies as N → ∞, and `barrier` is NaN if there is one well. `side` is 1 or −1 for
 * one side of the barrier, and 0 for both.
 */
export function setEquilibrium(temperature: f64, firstForce: f64, rest: f64, barrier: f64, side: i32): void {
  theta = temperature
  force = firstForce
  reference = rest
  steps = 0
  const reach = 1 + 10 * sqrt(theta / <f64>state().spins)
  if (isNaN(barrier)) coverWell(force - reach, force + reach)
  else {
    if (side <= 0) coverWell(force - reach, barrier)
    if (side >= 0) coverWell(barrier, force + reach)
  }
  let highest = -Infinity
  for (let i = 0; i < steps; i++) highest = max(highest, get(HEIGHT, i))
  for (let i = 0, area: f64 = 0; i < steps; i++) {
    area += get(WIDTH, i) * Math.exp(get(HEIGHT, i) - highest)
    set(AREA, i, area)
  }
}

export function clearEquilibrium(): void {
  steps = 0
}

// @inline
export function startsInEquilibrium(): bool {
  return steps > 0
}

export function equilibriumTheta(): f64 {
  return theta
}

export function drawPosition(): f64 {
  while (true) {
    const area = uniform(MAIN_STREAM) * get(AREA, steps - 1)
    let step = 0
    for (let last = steps - 1; step < last;) {
      const middle = (step + last) >> 1
      if (get(AREA, middle) < area) step = middle + 1
      else last = middle
    }
    const x = get(LEFT, step) + uniform(MAIN_STREAM) * get(WIDTH, step)
    if (Math.log(uniform(MAIN_STREAM)) < logDensity(x) - get(HEIGHT, step)) return x
  }
}
