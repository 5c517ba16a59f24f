// What every kernel exports alike. A kernel's own file adds the rest of `Kernel` in ../wasm.ts.
import { setScratch } from './random'
import { SCRATCH, SCRATCH_BYTES, state } from './state'

export { clearEquilibrium, setEquilibrium } from './equilibrium'
export { MEASURED, run } from './legs'
export { addProducts, addRests, addToGroup, average, averageFourth, subtractScaled } from './sums'
export { ARRIVALS, ESCAPE_TIME, LEGS, SAMPLES, STATE, TICKS, WELL } from './state'
export { setThresholds, takeArrivals } from './watch'

export function setThread(thread: i32): void {
  setScratch(SCRATCH + SCRATCH_BYTES * thread)
}

export function setPoint(spins: f64, delta: f64, step: f64, revision: i32): void {
  const s = state()
  s.spins = <u64>spins
  s.delta = delta
  s.longestStep = step
  s.perWall = 2 / spins
  s.revision = revision
}

export function setStart(x0: f64, v0: f64, r: f64, clamped: bool, shoots: bool): void {
  const s = state()
  s.x0 = x0
  s.v0 = v0
  s.r = r
  s.clamped = clamped
  s.shoots = shoots
}

export function setForcing(firstForce: f64, drive: f64, frequency: f64, varies: bool): void {
  const s = state()
  s.firstForce = firstForce
  s.drive = drive
  s.frequency = frequency
  s.forceVaries = varies
}

export function now(): f64 {
  return state().until - state().timeLeft
}
