import { drawPosition, equilibriumTheta, startsInEquilibrium } from './equilibrium'
import { bondSum, energyOf } from './oscillator'
import { normal, seedStream, uniform } from './random'
import {
  FIRST_ENERGY,
  FIRST_R,
  get,
  LANES,
  MAIN_STREAM,
  set,
  SIDE,
  state,
  V,
  WALLS,
  WELL,
  WORK,
  X,
} from './state'
import { watch } from './watch'

/** Starts the clock and the oscillators of `lanes` trajectories, the first of which has the given number. */
export function startUnit(seed: f64, point: u32, trajectory: u32, lanes: i32): void {
  const s = state()
  s.lanes = lanes
  s.inLeg = false
  s.until = s.timeLeft = 0
  s.force = s.firstForce
  s.forceChanges = false
  seedStream(MAIN_STREAM, <u64>seed, point, trajectory, 0)
  for (let lane = 0; lane < lanes; lane++) {
    const drawn = startsInEquilibrium()
    const x = drawn ? drawPosition() : 0
    set(X, lane, drawn ? x + s.x0 : s.x0)
    set(V, lane, drawn ? sqrt(equilibriumTheta() / <f64>s.spins) * normal(MAIN_STREAM) + s.v0 : s.v0)
    set(FIRST_R, lane, drawn ? Math.tanh(x / equilibriumTheta()) : s.r)
  }
  // Those that cross a line have speeds with the density ∝ u exp(−u²/2).
  if (s.shoots) set(V, 0, s.v0 * sqrt(-2 * Math.log(uniform(MAIN_STREAM))))
  // A batch is drawn in all its lanes, whether or not they are used.
  for (let lane = lanes; lane < min(s.stride, LANES); lane++) set(FIRST_R, lane, get(FIRST_R, 0))
}

/** Completes a lane's start, once its spins are drawn. */
export function startLane(lane: i32, walls: f64): void {
  set(WALLS, lane, walls)
  set(WORK, lane, 0)
  set(FIRST_ENERGY, lane, energyOf(get(X, lane), get(V, lane), bondSum(lane) / <f64>state().spins))
  set(WELL, lane, 0)
  set(SIDE, lane, 0)
  watch(lane, 0)
}
