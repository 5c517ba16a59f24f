import { watchEscape } from './oscillator'
import { seedStream } from './random'
import { MAIN_STREAM, set, state, V, WALLS, WELL, X } from './state'

/** Sets the clock to 0 for `lanes` trajectories, the first of which has the given number. */
export function startUnit(seed: f64, point: u32, trajectory: u32, lanes: i32): void {
  const s = state()
  s.lanes = lanes
  s.inLeg = false
  s.until = s.timeLeft = 0
  seedStream(MAIN_STREAM, <u64>seed, point, trajectory, 0)
}

export function startLane(lane: i32, x0: f64, v0: f64, walls: f64): void {
  set(WALLS, lane, walls)
  set(X, lane, x0)
  set(V, lane, v0)
  set(WELL, lane, 0)
  watchEscape(lane, 0)
}
