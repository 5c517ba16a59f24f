// What C₁ passes within a step, which is too long to be looked at only at its ends. All values here are N·C₁.
import { normal, uniform } from '../random'
import { spend } from '../state'
import { nextLevel, watchSum } from '../watch'
import { ESCAPE_STREAM } from './groups'

/** A noisy path is drawn in up to 2⁸ pieces. */
const HALVINGS: i32 = 8

/** Where the drift alone first passed a level in this step, as the time left in the leg, and that level. */
let passedAt: f64 = 0
let passed: f64 = 0
/** By how much the drift's rate of change has grown in this step. */
let speedUp: f64 = 0

/** Looks at one part of the drift, given its ends and h times its rate of change there. */
export function watchDrift(from: f64, to: f64, riseFrom: f64, riseTo: f64, timeLeft: f64, h: f64): void {
  speedUp += (riseTo - riseFrom) / h
  const above = nextLevel(0, 1)
  const below = nextLevel(0, -1)
  if (passed != 0 || abs(to - from) + abs(riseFrom) + abs(riseTo) < min(above - from, from - below)) return
  const square = 3 * (to - from) - 2 * riseFrom - riseTo
  const cube = riseFrom + riseTo - 2 * (to - from)
  // Walks along the cubic through the ends, and closes in on the first passage by halving the stride.
  for (let part: f64 = 0, stride = 1.0 / 16; part < 1 && stride > 1e-12;) {
    const next = part + stride
    const sum = from + next * (riseFrom + next * (square + next * cube))
    if (below < sum && sum < above) part = next
    else {
      passedAt = timeLeft - next * h
      passed = sum < above ? below : above
    }
    if (passed != 0) stride /= 2
  }
}

/**
 * Draws a Brownian bridge about a parabola whose middle lies `bulge` above its chord, by halving it wherever it
 * may touch a level.
 */
function watchBridge(from: f64, to: f64, bulge: f64, variance: f64, timeLeft: f64, h: f64, left: i32): void {
  const above = nextLevel(0, 1)
  const below = nextLevel(0, -1)
  const side: f64 = above - max(from, to) < min(from, to) - below ? 1 : -1
  const level = side > 0 ? above : below
  const ahead = max(0, side * (level - from) - abs(bulge))
  const behind = max(0, side * (level - to) - abs(bulge))
  // A straight bridge touches the level with the chance exp(−exponent).
  const exponent = (2 * ahead * behind) / variance
  if (exponent > 12) return
  spend(100)
  if (left > 0) {
    const middle = (from + to) / 2 + bulge + (sqrt(variance) / 2) * normal(ESCAPE_STREAM)
    watchBridge(from, middle, bulge / 4, variance / 2, timeLeft, h / 2, left - 1)
    watchBridge(middle, to, bulge / 4, variance / 2, timeLeft - h / 2, h / 2, left - 1)
  } else if (uniform(ESCAPE_STREAM) < Math.exp(-exponent))
    watchSum(0, level, timeLeft - h * uniform(ESCAPE_STREAM))
}

/** Looks at a whole step, whose noise had this variance before any of it was forgotten. */
export function watchStep(from: f64, to: f64, variance: f64, timeLeft: f64, h: f64): void {
  const bulge = (-speedUp * h) / 8
  // Where the noise is slight, the drift's own curve tells more than a parabola does.
  if (50 * sqrt(variance) > abs(to - from) + 8 * abs(bulge))
    watchBridge(from, to, bulge, variance, timeLeft, h, HALVINGS)
  else if (passed != 0) watchSum(0, passed, passedAt)
  // The path must not begin a step beyond a level that was not noted.
  if (to >= nextLevel(0, 1) || to <= nextLevel(0, -1)) watchSum(0, to, timeLeft - h)
  passed = speedUp = 0
}
