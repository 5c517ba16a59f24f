// A clamped oscillator does not answer the chain, so γ(t) is known beforehand. A mode's chances to have filled or
// emptied by the next sample then solve one linear equation, and two binomial draws take its group there.
import { coldnessBefore, creationRate } from '../oscillator'
import { get, set, spend, state, WALLS, X } from '../state'
import { binomial } from './draws'
import { FILLED, groupAt, modes, noiseless, ratesAt, SIZE, SLOPES, TRIAL } from './groups'
import { drivePicture, picture, startPicture } from './picture'

// Offsets in a group: the chances that an empty mode has filled and a filled one has emptied, since the last sample
// and within this leg.
const SINCE_SAMPLE: usize = TRIAL
const IN_LEG: usize = SLOPES

/** Over one piece of a leg, 4x/θ and ln θ change by no more than this. The chances then err by about 1e-11 of themselves. */
const LARGEST_CHANGE: f64 = 0.03
/** Beyond this 4x/θ, no ring of any size sees an event of the rarer kind in any run. */
const FROZEN: f64 = 100
/** The stand-in ring costs as much as real spins do, so it is moved only up to this δt. */
const PICTURE_UNTIL: f64 = 2e5

/** Chebyshev's points, counted back from the end of a piece. */
const NODES = memory.data<f64>([0, 0.14644660940672624, 0.5, 0.8535533905932737, 1])
const COUNT = 5
// At each node: (1 − γ)/2 and (1 + γ)/2, and their integrals up to the end of the piece.
const CHANCES = memory.data(16 * COUNT)
const INTEGRALS = memory.data(16 * COUNT)
const PLACES = memory.data(8 * COUNT)
const TERMS = memory.data(8 * COUNT)

/** Every trajectory has the same legs, so the first one's chances are kept past the end of the state, as far as they fit. */
let kept: i32 = 0
let room: i32 = 0

// @inline
export function leaps(): bool {
  return state().longestStep == 0
}

/** Returns the bytes that it takes. */
export function keepLegs(bytes: f64): f64 {
  kept = 0
  room = bytes > 0 ? <i32>(bytes / (16 * modes().groups)) : 0
  return 16.0 * room * modes().groups
}

// @inline
function chancesOf(group: i32, offset: usize): v128 {
  return f64x2(load<f64>(groupAt(group) + offset), load<f64>(groupAt(group) + offset + 16))
}

// @inline
function setChances(group: i32, offset: usize, chances: v128): void {
  store<f64>(groupAt(group) + offset, f64x2.extract_lane(chances, 0))
  store<f64>(groupAt(group) + offset + 16, f64x2.extract_lane(chances, 1))
}

// @inline
function sumOf(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1)
}

/** Follows a group's chances by those of a later stretch, in which the rest keep their state. */
// @inline
function append(group: i32, offset: usize, later: v128): void {
  const unchanged = f64x2.splat(max(0, 1 - sumOf(later)))
  setChances(group, offset, f64x2.add(later, f64x2.mul(unchanged, chancesOf(group, offset))))
}

function chancesBefore(timeLeft: f64): v128 {
  const pull = max(-FROZEN / 4, min(FROZEN / 4, get(X, 0) * coldnessBefore(timeLeft)))
  return f64x2(creationRate(pull), creationRate(-pull))
}

/**
 * A mode forgets its state at the sum of its two rates, and then takes the filled share of equilibrium. That share is a
 * smooth function of the forgetting that is still to come, so a polynomial through the nodes gives the integral,
 * however many times the mode forgets within the piece.
 */
function chancesInPiece(rates: v128): v128 {
  const whole = sumOf(f64x2.mul(rates, v128.load(INTEGRALS + 16 * (COUNT - 1))))
  if (!(whole > 0)) return f64x2.splat(0)
  for (let node = 0; node < COUNT; node++) {
    const flows = f64x2.mul(rates, v128.load(CHANCES + 16 * node))
    set(TERMS, node, f64x2.extract_lane(flows, 0) / sumOf(flows))
    set(PLACES, node, sumOf(f64x2.mul(rates, v128.load(INTEGRALS + 16 * node))) / whole)
  }
  // Newton's divided differences, and from them the coefficients of the powers.
  for (let order = 1; order < COUNT; order++) {
    for (let i = COUNT - 1; i >= order; i--)
      set(TERMS, i, (get(TERMS, i) - get(TERMS, i - 1)) / (get(PLACES, i) - get(PLACES, i - order)))
  }
  for (let order = COUNT - 2; order > 0; order--) {
    for (let i = order; i < COUNT - 1; i++)
      set(TERMS, i, get(TERMS, i) - get(PLACES, order) * get(TERMS, i + 1))
  }
  // The integrals of wᵏ · whole · exp(−whole · w) from 0 to 1, by their recurrence in its stable direction.
  const forgotten = -Math.expm1(-whole)
  let fills = get(TERMS, 0) * forgotten
  if (whole > 0.5) {
    for (let k = 1, moment = forgotten; k < COUNT; k++) {
      moment = (k * moment) / whole - (1 - forgotten)
      fills += get(TERMS, k) * moment
    }
  } else {
    for (let k = 14, moment: f64 = 0; k > 0; k--) {
      moment = ((moment + 1 - forgotten) * whole) / (k + 1)
      if (k < COUNT) fills += get(TERMS, k) * moment
    }
  }
  fills = max(0, min(forgotten, fills))
  return f64x2(fills, forgotten - fills)
}

/** The longest piece that may begin so long before the leg ends. */
function pieceBefore(timeLeft: f64): f64 {
  const theta = 1 / coldnessBefore(timeLeft)
  const pull = (4 * abs(get(X, 0))) / theta
  const share =
    pull > FROZEN ? max(LARGEST_CHANGE / FROZEN, min(0.5, 1 - FROZEN / pull)) : LARGEST_CHANGE / max(1, pull)
  return (share * theta) / abs(state().slope)
}

/** Fills in the nodes of a piece, by Simpson's rule between them. */
function tabulatePiece(timeLeft: f64, span: f64): void {
  v128.store(CHANCES, chancesBefore(timeLeft))
  for (let node = 1, sum = f64x2.splat(0); node < COUNT; node++) {
    const from = timeLeft + span * get(NODES, node - 1)
    const width = span * (get(NODES, node) - get(NODES, node - 1))
    v128.store(CHANCES + 16 * node, chancesBefore(from + width))
    const ends = f64x2.add(v128.load(CHANCES + 16 * (node - 1)), v128.load(CHANCES + 16 * node))
    const simpson = f64x2.add(ends, f64x2.mul(f64x2.splat(4), chancesBefore(from + width / 2)))
    sum = f64x2.add(sum, f64x2.mul(simpson, f64x2.splat((state().delta * width) / 3)))
    v128.store(INTEGRALS + 16 * node, sum)
  }
}

// @inline
function isPictured(): bool {
  return picture().bonds > 0 && state().delta * state().until <= PICTURE_UNTIL
}

function integrateRamp(): void {
  const groups = modes().groups
  for (let group = 0; group < groups; group++) setChances(group, IN_LEG, f64x2.splat(0))
  for (let left = state().timeLeft; left > 0;) {
    // Where θ starts from next to nothing, its digits may not resolve a shorter piece.
    const span = min(left, max(pieceBefore(left), 1e-13 * left))
    tabulatePiece((left -= span), span)
    for (let group = 0; group < groups; group++)
      append(group, IN_LEG, chancesInPiece(v128.load(ratesAt(group))))
    if (isPictured()) drivePicture(load<f64>(CHANCES + 16 * (COUNT >> 1)), span)
    spend(300 + 100 * groups)
  }
}

function passRamp(): void {
  const m = modes()
  const table = m.end + 16 * m.groups * m.ramps
  const isKept = m.ramps < kept && !isPictured()
  const keeps = m.ramps == kept && kept < room
  if (!isKept) integrateRamp()
  for (let group = 0; group < m.groups; group++) {
    const chances = isKept ? v128.load(table + 16 * group) : chancesOf(group, IN_LEG)
    if (keeps) v128.store(table + 16 * group, chances)
    append(group, SINCE_SAMPLE, chances)
  }
  if (keeps) kept++
  m.ramps++
  spend(3 * m.groups)
}

function passFlat(): void {
  const s = state()
  const chances = chancesBefore(0)
  for (let group = 0; group < modes().groups; group++) {
    const flows = f64x2.mul(v128.load(ratesAt(group)), chances)
    const forgotten = -Math.expm1(-2 * s.delta * s.timeLeft * sumOf(flows))
    append(group, SINCE_SAMPLE, f64x2.mul(flows, f64x2.splat(forgotten / sumOf(flows))))
  }
  if (isPictured()) drivePicture(f64x2.extract_lane(chances, 0), s.timeLeft)
  spend(20 * modes().groups)
}

export function passLeg(): void {
  if (state().slope == 0) passFlat()
  else passRamp()
  state().timeLeft = 0
}

export function startLeaps(): void {
  modes().ramps = 0
  for (let group = 0; group < modes().groups; group++) setChances(group, SINCE_SAMPLE, f64x2.splat(0))
}

// @inline
function changed(count: f64, chance: f64): f64 {
  if (noiseless) return count * chance
  return count > 0 && chance > 0
    ? binomial(count, min(1, chance), max(0, 1 - chance), modes().leastVariance)
    : 0
}

/** Brings the groups up to the sample that is about to be taken. */
export function leap(): void {
  let walls: f64 = 0
  for (let group = 0; group < modes().groups; group++) {
    const at = groupAt(group)
    const chances = chancesOf(group, SINCE_SAMPLE)
    const before = load<f64>(at, FILLED)
    const fills = changed(load<f64>(at, SIZE) - before, f64x2.extract_lane(chances, 0))
    const filled = before + fills - changed(before, f64x2.extract_lane(chances, 1))
    store<f64>(at, filled, FILLED)
    setChances(group, SINCE_SAMPLE, f64x2.splat(0))
    walls += 2 * filled
  }
  set(WALLS, 0, walls)
  // Later on, the stand-in ring shows only the density of the walls.
  if (picture().bonds > 0 && !isPictured()) startPicture(true, 1 - walls * state().perWall)
  spend(60 * modes().groups)
}
