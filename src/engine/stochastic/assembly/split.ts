// Strang splitting: half a turn of the oscillator, the spins at frozen γ, half a turn again.
// The spins are moved by whichever of the dense and the sparse kernel is cheaper just now.
import { moveDense } from './dense'
import { coldnessBefore, creationRate, rotate, watchEscape } from './oscillator'
import { enterSparse, moveSparse, sparse } from './sparse'
import { get, isTimeToYield, KERNEL, set, spend, state, WALLS, X } from './state'

// Rough costs in nanoseconds. They shape which random numbers are used, so they are part of the results.
const ATTEMPT: f64 = 1.2
const HOP: f64 = 2.5
const MEETING: f64 = 30
const NEW_PAIR: f64 = 60
const LISTING: f64 = 8

@unmanaged
class Choice {
  /** How much the kernel in use has lately cost beyond the other. It is dropped once that pays for a change. */
  regret: f64
  switches: f64
  /** For tests: change kernels at every chance. */
  restless: bool
}

// @inline
export function choice(): Choice {
  return changetype<Choice>(KERNEL)
}

// @inline
function chooseKernel(creation: f64, span: f64): void {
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
  chooseKernel(creation, span)
  if (!p.active) return moveDense(creation, span)
  const change = moveSparse(p.background ? 1 - creation : creation, span)
  if (p.unfinished == 0) return change
  p.active = false
  return change + moveDense(creation, p.unfinished)
}

/** Returns whether the leg is finished. */
export function runSplit(): bool {
  const s = state()
  for (; s.stepsLeft > 0; s.stepsLeft--) {
    if (isTimeToYield()) {
      s.timeLeft = s.stepsLeft * s.step
      return false
    }
    const timeLeft = (s.stepsLeft - 0.5) * s.step
    rotate(0, s.halfCosine, s.halfSine)
    const change = moveSpins(creationRate(get(X, 0) * coldnessBefore(timeLeft)), s.delta * s.step)
    set(WALLS, 0, get(WALLS, 0) + <f64>change)
    rotate(0, s.halfCosine, s.halfSine)
    watchEscape(0, timeLeft)
    spend(50)
  }
  return true
}
