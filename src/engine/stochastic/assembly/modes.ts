// The ring as ⌊N/2⌋ independent two-level modes, whose filled number has exactly the law of half the number of
// walls: see docs/algorithms.md. A trajectory takes its events one by one while they are few, and in steps while many.
// Under a clamp it leaps from sample to sample.
import { total } from './elementary'
import { binomial } from './modes/draws'
import { events, isRoundOver, startEvents, startRound, tabulateChances, takeEvents } from './modes/events'
import { COSINE, ESCAPE_STREAM, FILLED, filledIn, groupAt, modes, PAIR_BYTES, PAIRS } from './modes/groups'
import { noiseless, PER_MODE, PICTURE_STREAM, POLARISATION, ratesAt, SIZE, WEIGHT } from './modes/groups'
import { keepLegs, leap, leaps, passLeg, startLeaps } from './modes/leaps'
import { takesLongSteps } from './modes/long-steps'
import { picture, startPicture, updatePicture } from './modes/picture'
import { BESIDE, DIAGONAL, makeRule, MINUS, PLUS, SIZES } from './modes/quadrature'
import { divideRest, longestStep, startSteps, takeSteps } from './modes/steps'
import { scratch, seedStream, uniform } from './random'
import { startLane, startUnit } from './start'
import { C2, FIRST_R, get, MAIN_STREAM, set, spend, state, WALLS } from './state'
import { watch } from './watch'

export * from './common'
export { dropNoise } from './modes/groups'
export { wallAt } from './modes/picture'

/** Steps are taken up only well above the limits at which they are given up. A round's rate is the less certain. */
const EVENTS_MARGIN: f64 = 2
const VARIANCE_MARGIN: f64 = 1.25

export function configure(
  crowding: f64,
  edge: f64,
  groups: i32,
  leastEvents: f64,
  leastVariance: f64,
  tolerance: f64,
  workspace: f64,
): f64 {
  const m = modes()
  state().stride = 1
  m.groups = groups
  m.tolerance = tolerance
  m.leastVariance = leastVariance
  m.leastEvents = leastEvents
  m.end = PAIRS + PAIR_BYTES * ((groups + 1) >> 1)
  tabulateChances()
  makeRule(<f64>state().spins, groups, edge, crowding)
  memory.fill(PAIRS, 0, m.end - PAIRS)
  for (let group = 0; group < groups; group++) {
    const at = groupAt(group)
    const size = get(SIZES, group)
    store<f64>(at, size, SIZE)
    store<f64>(at, size * state().perWall, WEIGHT)
    store<f64>(at, size > 0 ? 1 / size : 0, PER_MODE)
    store<f64>(at, (get(PLUS, group) - get(MINUS, group)) / 2, COSINE)
    v128.store(ratesAt(group), f64x2(get(PLUS, group), get(MINUS, group)))
  }
  return <f64>m.end + keepLegs(workspace)
}

export function stateEnd(): f64 {
  return <f64>modes().end
}

export function start(seed: f64, point: u32, trajectory: u32): void {
  const m = modes()
  startUnit(seed, point, trajectory, 1)
  const r = get(FIRST_R, 0)
  if (trajectory == 0) seedStream(PICTURE_STREAM, <u64>seed, point, trajectory, 1)
  if (state().watches) seedStream(ESCAPE_STREAM, <u64>seed, point, trajectory, 2)
  startPicture(trajectory == 0, r)
  let walls: f64 = 0
  for (let group = 0; group < m.groups; group++) {
    const size = get(SIZES, group)
    const full = (1 - r) * (1 - r) * get(PLUS, group)
    const empty = (1 + r) * (1 + r) * get(MINUS, group)
    const chance = full / (full + empty)
    const filled = noiseless ? size * chance : binomial(size, chance, empty / (full + empty), m.leastVariance)
    store<f64>(groupAt(group), filled, FILLED)
    walls += 2 * filled
  }
  startLane(0, walls)
  m.single = true
  startEvents()
  if (leaps()) startLeaps()
  else if (noiseless) changeToSteps()
  spend(500 + 50 * m.groups)
}

/** The variance that the count of filled modes would have if each group's were drawn afresh. */
function countVariance(): f64 {
  let variance: f64 = 0
  for (let group = 0; group < modes().groups; group++) {
    const filled = load<f64>(groupAt(group), FILLED)
    variance += filled * (1 - filled * load<f64>(groupAt(group), PER_MODE))
  }
  return variance
}

function changeToSteps(): void {
  for (let group = 0; group < modes().groups; group++) {
    const at = groupAt(group)
    store<f64>(at, 1 - 2 * load<f64>(at, FILLED) * load<f64>(at, PER_MODE), POLARISATION)
  }
  modes().single = false
  startSteps(countVariance())
}

/** Rounds the groups at random to whole numbers that they can hold, handing each remainder on to the next group. */
function changeToEvents(): void {
  const groups = modes().groups
  let remainder = uniform(MAIN_STREAM)
  let walls: f64 = 0
  // What is left over at the end goes into the last groups, so those must be the ones with room both ways.
  const fromPi = 2 * get(WALLS, 0) < <f64>state().spins
  for (let i = 0; i < groups; i++) {
    const at = groupAt(fromPi ? groups - 1 - i : i)
    remainder += filledIn(at)
    const filled = min(load<f64>(at, SIZE), max(0, floor(remainder)))
    store<f64>(at, filled, FILLED)
    remainder -= filled
    walls += 2 * filled
  }
  set(WALLS, 0, walls)
  watch(0, state().timeLeft)
  modes().single = true
  startEvents()
}

/** Whether the last round's events came quickly enough for steps, and the count varies enough for normal draws. */
function areEventsMany(): bool {
  const m = modes()
  const s = state()
  const inAStep = (events().accepted * min(longestStep(), s.step)) / events().elapsed
  // The events of a long step are mostly forgotten by its end.
  const variance = countVariance() + (takesLongSteps() ? 0 : inAStep)
  return inAStep >= EVENTS_MARGIN * m.leastEvents && variance >= VARIANCE_MARGIN * m.leastVariance
}

// @inline
export function beginLeg(): void {
  // No step can be longer than its leg.
  state().step = state().timeLeft
  if (leaps()) passLeg()
  else if (!modes().single) divideRest()
}

// @inline
export function runLeg(): bool {
  const s = state()
  while (s.timeLeft > 0) {
    if (!modes().single) {
      if (!takeSteps()) return s.timeLeft == 0
      changeToEvents()
    } else if (!takeEvents()) return false
    else if (isRoundOver()) {
      if (areEventsMany() && s.timeLeft > 0) {
        changeToSteps()
        divideRest()
      } else startRound()
    }
  }
  return true
}

/** Cₙ = 1 − (4/N) Σ filled × sin(nq)/sin q. For n ≥ 2 its mean is a real ring's, but its spread is not. */
// @inline
export function observeC2(): void {
  if (leaps()) leap()
  if (picture().bonds > 0) updatePicture()
  if (!leaps() && modes().single && !events().changed) return
  events().changed = false
  let sum = f64x2.splat(0)
  for (let at = PAIRS; at < modes().end; at += PAIR_BYTES) {
    sum = f64x2.add(sum, f64x2.mul(f64x2(filledIn(at), filledIn(at + 8)), v128.load(at, COSINE)))
  }
  set(C2, 0, 1 - 4 * state().perWall * total(sum))
}

export function observeProfile(n: i32): usize {
  let sum: f64 = 0
  for (let group = 0; group < modes().groups; group++) {
    // The ratios of sines for n − 1 and for n, by their recurrence.
    const last = n == 1 ? 0 : get(DIAGONAL, group)
    const ratio = n == 1 ? 1 : 2 * load<f64>(groupAt(group), COSINE) * last - get(BESIDE, group)
    set(BESIDE, group, last)
    set(DIAGONAL, group, ratio)
    sum += filledIn(groupAt(group)) * ratio
  }
  set(scratch, 0, 1 - 2 * state().perWall * sum)
  return scratch
}
