// Chooses the groups: the Gauss rule of the sum over the ring's own modes, in a variable that stretches the ends
// q = 0 and π. Where its nodes come as close as the modes do, they fall on the modes, with a size of one.
// The rule's weights are then rounded to whole sizes, and the nodes are moved to make up for that.
import { get, set, WORKSPACE } from '../state'
import { MOST_GROUPS } from './groups'

/** The rule: each group's 1 + cos q and 1 − cos q, and its number of modes. */
export const PLUS: usize = WORKSPACE
export const MINUS: usize = PLUS + 8 * MOST_GROUPS
export const SIZES: usize = MINUS + 8 * MOST_GROUPS
/** The Jacobi matrix, which is free for other uses once the rule is made. */
export const DIAGONAL: usize = SIZES + 8 * MOST_GROUPS
export const BESIDE: usize = DIAGONAL + 8 * MOST_GROUPS
const COMPONENTS: usize = BESIDE + 8 * MOST_GROUPS
/** The arccosine of each node, in which they are about evenly spaced. */
const ANGLES: usize = COMPONENTS + 8 * MOST_GROUPS

/** On a longer ring the modes away from the ends are summed as an integral, which is exact to rounding. */
const MOST_LISTED: f64 = 2048
const END_MODES: i32 = 144

let edge: f64 = 0
let crowding: f64 = 0
let order = 0
let rows = 0

/** Falls from 1 at q = 0 to 0 at π/2, and is odd about there. The rates' poles lie at cos q = ±(1 + edge). */
function stretched(q: f64): f64 {
  const minus = 2 * Math.sin(q / 2) ** 2
  const logarithmic = Math.log1p((2 * (1 - minus)) / (edge + minus)) / Math.log1p(2 / edge)
  return crowding * logarithmic + (1 - crowding) * (1 - minus)
}

/** Adds a point to the measure, by rotations that chase it down the Jacobi matrix and out at the end. */
function addPoint(place: f64, weight: f64): void {
  let above = sqrt(weight)
  let coupling = get(BESIDE, 0)
  let sideways: f64 = 0
  for (let k = 0; k < rows; k++) {
    const length = sqrt(above * above + coupling * coupling)
    const cosine = length > 0 ? coupling / length : 1
    const sine = length > 0 ? above / length : 0
    const gap = place - get(DIAGONAL, k)
    const shift = sine * (2 * cosine * sideways + sine * gap)
    set(BESIDE, k, length)
    set(DIAGONAL, k, get(DIAGONAL, k) + shift)
    place -= shift
    above = cosine * sine * gap + (cosine * cosine - sine * sine) * sideways
    const next = k + 1 < rows ? get(BESIDE, k + 1) : 0
    coupling = cosine * next
    sideways = -sine * next
  }
  if (rows == order) return
  set(DIAGONAL, rows, place)
  set(BESIDE, rows++, above)
}

/** The share of the mode so many spacings from an end that is counted singly. */
function singly(spacings: f64): f64 {
  return 1 / (1 + Math.exp((spacings - END_MODES / 2) / 2))
}

function addRing(spins: f64): void {
  const spacing = (2 * Math.PI) / spins
  const count = floor(spins / 2)
  if (count <= MOST_LISTED) {
    for (let mode: f64 = 0; mode < count; mode++) addPoint(stretched((mode + 0.5) * spacing), 1)
    return
  }
  // The trapezoidal rule in ln(q/(π − q)), which takes few points however long the ring is.
  const interval = min(0.035, 1 / <f64>order)
  for (let i = 0.5, share = 0.5; share * count > 8; i++) {
    share = 1 / (1 + Math.exp(i * interval))
    const weight = (interval * share * (1 - share) * (1 - singly((share * spins) / 2)) * spins) / 2
    addPoint(stretched(Math.PI * share), weight)
    addPoint(-stretched(Math.PI * share), weight)
  }
  for (let mode = 0; mode < END_MODES; mode++) {
    const fromPi = mode + 0.5 + (spins / 2 - count)
    addPoint(stretched((mode + 0.5) * spacing), singly(mode + 0.5))
    addPoint(-stretched(fromPi * spacing), singly(fromPi))
  }
}

/** Leaves the eigenvalues in DIAGONAL and their vectors' first components, by QR steps with Wilkinson's shift. */
function diagonalise(): void {
  for (let k = 0; k < order; k++) set(COMPONENTS, k, k == 0 ? 1 : 0)
  for (let last = order - 1; last > 0;) {
    let top = last
    while (top > 0 && abs(get(BESIDE, top)) > 1e-17) top--
    if (top == last) {
      last--
      continue
    }
    const half = (get(DIAGONAL, last - 1) - get(DIAGONAL, last)) / 2
    const square = get(BESIDE, last) ** 2
    const shift = get(DIAGONAL, last) - square / (half + copysign(sqrt(half * half + square), half))
    let kept = get(DIAGONAL, top) - shift
    let bulge = get(BESIDE, top + 1)
    for (let k = top; k < last; k++) {
      const length = sqrt(kept * kept + bulge * bulge)
      const cosine = kept / length
      const sine = bulge / length
      if (k > top) set(BESIDE, k, length)
      const gap = get(DIAGONAL, k + 1) - get(DIAGONAL, k)
      const coupling = get(BESIDE, k + 1)
      const change = sine * (2 * cosine * coupling + sine * gap)
      set(DIAGONAL, k, get(DIAGONAL, k) + change)
      set(DIAGONAL, k + 1, get(DIAGONAL, k + 1) - change)
      kept = cosine * sine * gap + (cosine * cosine - sine * sine) * coupling
      set(BESIDE, k + 1, kept)
      if (k + 1 < last) {
        bulge = sine * get(BESIDE, k + 2)
        set(BESIDE, k + 2, cosine * get(BESIDE, k + 2))
      }
      const upper = get(COMPONENTS, k)
      const lower = get(COMPONENTS, k + 1)
      set(COMPONENTS, k, cosine * upper + sine * lower)
      set(COMPONENTS, k + 1, cosine * lower - sine * upper)
    }
  }
}

/** The group lies `q` from 0, or if it is mirrored, from π. */
function setGroup(group: i32, q: f64, mirrored: bool): void {
  set(mirrored ? PLUS : MINUS, group, 2 * Math.sin(q / 2) ** 2)
  set(mirrored ? MINUS : PLUS, group, 2 * Math.cos(q / 2) ** 2)
}

function unstretched(place: f64): f64 {
  let q = Math.PI / 4
  for (let change = q / 2; change > 1e-16 * q; change /= 2) q += stretched(q) > place ? change : -change
  return q
}

function sumOfCosines(k: f64): f64 {
  let sum: f64 = 0
  for (let group = 0; group < order; group++) sum += get(SIZES, group) * Math.cos(k * get(ANGLES, group))
  return sum
}

/** Moves the nodes as little as gives that sum this value, and returns how far off that was. */
function matchSum(k: f64, wanted: f64): f64 {
  const excess = sumOfCosines(k) - wanted
  let slope: f64 = 0
  for (let group = 0; group < order; group++) {
    const sine = Math.sin(k * get(ANGLES, group))
    slope += sine * sine
    set(DIAGONAL, group, sine / max(1, get(SIZES, group)))
  }
  // Where the sum hardly depends on the nodes, a full move would throw them far.
  const move = excess / (k * max(slope, <f64>order / 8))
  for (let group = 0; group < order; group++)
    set(ANGLES, group, get(ANGLES, group) + move * get(DIAGONAL, group))
  return abs(excess)
}

/**
 * Rounds the weights to whole sizes, and gives back to the rule its sums of as many polynomials as it has nodes.
 * Matching one sum hardly disturbs the others, so they are taken in turn, the most important last.
 */
function makeWhole(count: f64): void {
  for (let k = 1; k <= order; k++) set(BESIDE, k - 1, sumOfCosines(k))
  for (let group = 0, exact: f64 = 0, border: f64 = 0; group < order; group++) {
    exact += get(SIZES, group)
    set(SIZES, group, (group == order - 1 ? count : min(count, nearest(exact))) - border)
    border += get(SIZES, group)
  }
  for (let round = 0, worst = Infinity; round < 20 && worst > 1e-6 * sqrt(count); round++) {
    worst = 0
    for (let k = order; k > 0; k--) worst = max(worst, matchSum(k, get(BESIDE, k - 1)))
  }
}

/** Groups go in the order of q. With as many groups as modes, they are the modes. */
export function makeRule(spins: f64, groups: i32, poleDistance: f64, crowdedShare: f64): void {
  const count = floor(spins / 2)
  if (<f64>groups == count) {
    for (let mode = 0; mode < groups; mode++) {
      setGroup(mode, ((2 * mode + 1) * Math.PI) / spins, false)
      set(SIZES, mode, 1)
    }
    return
  }
  edge = poleDistance
  crowding = crowdedShare
  order = groups
  rows = 0
  addRing(spins)
  diagonalise()
  for (let group = 0; group < groups; group++) {
    let next = 0
    for (let k = 1; k < groups; k++) if (get(DIAGONAL, k) > get(DIAGONAL, next)) next = k
    set(ANGLES, group, Math.acos(get(DIAGONAL, next)))
    set(SIZES, group, count * get(COMPONENTS, next) ** 2)
    set(DIAGONAL, next, -Infinity)
  }
  makeWhole(count)
  for (let group = 0; group < groups; group++) {
    const place = Math.cos(get(ANGLES, group))
    setGroup(group, unstretched(abs(place)), place < 0)
  }
}
