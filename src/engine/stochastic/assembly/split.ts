// Strang splitting: half a turn of the oscillator, the spins at frozen γ, half a turn again.
// The spins are moved by whichever of dense.ts and sparse.ts is cheaper just now, or on a small ring by small.ts.
import { moveDense } from './dense'
import { coldnessBefore, creationRate, divideLeg, holdForce, rotate } from './oscillator'
import { layOutRing } from './ring'
import { startRing } from './single-ring'
import { configureSmall, moveSmall, packSmall, small, startSmall, tabulateAttempts } from './small'
import { enterSparse, moveSparse, sparse } from './sparse'
import { get, isTimeToYield, KERNEL, set, spend, state, WALLS, X } from './state'
import { flipsToLevel, watch, watchesWithin } from './watch'

export * from './common'
export { wallAt } from './ring'
export { observeC2, observeProfile } from './single-ring'
export { help, helpers, join, leave, passes } from './threads'
export * from './random-checks'

/** The list of defects holds 32-bit bonds, and is picked from with 31 random bits. */
const MOST_SPARSE_SPINS: u64 = 1 << 31
const MOST_DEFECTS: u64 = 1 << 22

// Rough costs in nanoseconds. They shape which random numbers are used, so they are part of the results.
const ATTEMPT: f64 = 1.2
const HOP: f64 = 2.5
const MEETING: f64 = 30
const NEW_PAIR: f64 = 60
const LISTING: f64 = 8

@unmanaged
class Choice {
  /** How much the way in use has lately cost beyond the other. It is dropped once that pays for a change. */
  regret: f64
  switches: f64
  /** For tests: change ways at every chance. */
  restless: bool
}

// @inline
function choice(): Choice {
  return changetype<Choice>(KERNEL)
}

// @inline
function chooseWay(creation: f64, span: f64): void {
  const p = sparse()
  const spins = <f64>(<i64>state().spins)
  const walls = get(WALLS, 0)
  const background = p.active ? p.background : <i32>(2 * walls > spins)
  const defects = background ? spins - walls : walls
  const pairRate = background ? 1 - creation : creation
  const sparseCost = defects * (HOP + 0.5 * MEETING * defects * state().perWall) + NEW_PAIR * pairRate * spins
  const saving = span * (ATTEMPT * max(creation, 1 - creation) * spins - sparseCost)
  const regret = max<f64>(0, choice().regret + (p.active ? -saving : saving))
  choice().regret = regret
  if (regret <= spins / 32 + LISTING * defects && !choice().restless) return
  if (p.active) p.active = false
  else if (1.25 * defects + 2 <= p.capacity) enterSparse(background)
  else return
  choice().regret = 0
  choice().switches++
}

// @inline
function moveSpins(creation: f64, span: f64): i64 {
  const p = sparse()
  chooseWay(creation, span)
  if (!p.active) return moveDense(creation, span)
  const change = moveSparse(p.background ? 1 - creation : creation, span)
  if (p.unfinished == 0) return change
  p.active = false
  return change + moveDense(creation, p.unfinished)
}

/** How long, in τ, the spins can move before C₁ might touch a level and leave it again unseen. */
function unwatchedSpan(creation: f64): f64 {
  const flips = min(flipsToLevel(0), 1e15)
  const walls = get(WALLS, 0)
  const mostRate = creation * (<f64>state().spins - walls) + (1 - creation) * walls
  // One flip from a level, about one visit in 500 is missed.
  return (flips * flips * flips) / ((flips * flips + 64) * mostRate)
}

/** Moves the spins through the step with this middle. Near a level, it stops on the way to look. */
// @inline
function moveAndWatch(creation: f64, middle: f64): void {
  const s = state()
  for (let left = s.delta * s.step; left > 0;) {
    const span = watchesWithin() ? min(left, unwatchedSpan(creation)) : left
    const change = moveSpins(creation, span)
    set(WALLS, 0, get(WALLS, 0) + <f64>change)
    left -= span
    watch(0, watchesWithin() ? middle - s.step / 2 + (left + span / 2) / s.delta : middle)
    spend(50)
  }
}

export function beginLeg(): void {
  divideLeg()
  if (small().active) tabulateAttempts()
}

export function runLeg(): bool {
  const s = state()
  for (; s.stepsLeft > 0; s.stepsLeft--) {
    if (isTimeToYield()) {
      s.timeLeft = s.stepsLeft * s.step
      return false
    }
    const timeLeft = (s.stepsLeft - 0.5) * s.step
    holdForce(timeLeft)
    rotate(0, s.halfCosine, s.halfSine)
    const coldness = coldnessBefore(timeLeft)
    if (small().active) moveSmall(coldness, timeLeft)
    else moveAndWatch(creationRate(get(X, 0) * coldness), timeLeft)
    rotate(0, s.halfCosine, s.halfSine)
  }
  if (small().active) packSmall()
  return true
}

export function configure(): f64 {
  const s = state()
  const p = sparse()
  layOutRing(1)
  configureSmall()
  p.capacity = s.spins > MOST_SPARSE_SPINS ? 0 : <u32>min(MOST_DEFECTS, s.spins / 2 + 8)
  p.ghosts = s.end
  p.list = p.capacity == 0 ? s.end : s.end + (s.end - s.chain)
  return <f64>p.list + 4 * <f64>p.capacity
}

export function stateEnd(): f64 {
  const p = sparse()
  return p.active ? <f64>p.list + 4 * <f64>p.listed : <f64>state().end
}

export function start(seed: f64, point: u32, trajectory: u32): void {
  startRing(seed, point, trajectory)
  startSmall()
  sparse().active = false
  choice().regret = 0
  choice().switches = 0
  choice().restless = false
}

// The rest lets tests reach what a trajectory alone would not show.

export function makeRestless(capacity: u32): void {
  choice().restless = true
  small().active = false
  sparse().capacity = min(capacity, sparse().capacity)
}

export function switches(): f64 {
  return choice().switches
}
