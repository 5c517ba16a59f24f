// The same process as dense.ts, paid for by the defect and not by the site. A defect is the rarer kind of
// bond: a wall, or in the well at x < 0 the absence of one. Each listed defect tries either of its spins at
// the rate δ/2, and new pairs come on a clock of their own.
//
// When two defects annihilate, only one's place in the list is known. The other's entry stays as a ghost,
// marked in a second bit array, until it is picked or a defect arrives to take it over.
import { poisson } from './poisson'
import { draw, fill, uniform } from './random'
import { after, bitAt, lowBits, pick, toggle } from './ring'
import { KERNEL, MAIN_STREAM, spend, state } from './state'

const POOL_WORDS: i32 = 256
const POOL: usize = KERNEL + 256
const POOL_END: usize = POOL + 4 * POOL_WORDS
const EMPTY: u32 = 0xffffffff

@unmanaged
class Sparse {
  active: bool
  /** The bit of a bond that is no defect. */
  background: i32
  ghosts: usize
  list: usize
  capacity: u32
  listed: u32
  /** The next unused random word. */
  cursor: usize
  /** The hazard still to pass before the next attempt at a new pair. */
  clock: f64
  /** The part of the last span that is still to do, because the list filled up. */
  unfinished: f64
}

// @inline
export function sparse(): Sparse {
  return changetype<Sparse>(KERNEL + 64)
}

// @inline
function isDefect(bond: u64): bool {
  return bitAt(state().chain, bond) != sparse().background
}

/** Lists the defects. The caller has checked that they fit. */
export function enterSparse(background: i32): void {
  const s = state()
  const p = sparse()
  let at = p.list
  for (let bond: u64 = 0; bond < s.spins; bond += 64) {
    const offset = <usize>(bond >> 3)
    store<u64>(p.ghosts + offset, 0)
    let defects = (load<u64>(s.chain + offset) ^ -(<u64>background)) & lowBits(s.spins - bond)
    for (; defects != 0; defects &= defects - 1, at += 4) store<u32>(at, <u32>(bond + ctz(defects)))
  }
  p.active = true
  p.background = background
  p.listed = (<u32>(at - p.list)) >> 2
  p.cursor = POOL_END
  p.clock = -Math.log(uniform(MAIN_STREAM))
}

function unlist(entry: usize): void {
  const last = sparse().list + 4 * --sparse().listed
  store<u32>(entry, load<u32>(last))
  store<u32>(last, EMPTY)
}

/** Whether a ghost's entry was waiting at this bond. It is a ghost no longer. */
function claimGhost(bond: u64): bool {
  const ghost = bitAt(sparse().ghosts, bond)
  toggle(sparse().ghosts, bond, ghost)
  return ghost != 0
}

/** Any attempt by a listed defect. Returns the change in defects. */
function tryDefect(entry: usize, leftward: u32, annihilation: f64): i32 {
  const s = state()
  if (load<u32>(entry) == EMPTY) return 0
  const bond = <u64>load<u32>(entry)
  if (claimGhost(bond)) {
    unlist(entry)
    return 0
  }
  const other = leftward ? (bond == 0 ? s.spins : bond) - 1 : after(bond)
  const meets = isDefect(other)
  if (meets && uniform(MAIN_STREAM) > annihilation) return 0
  toggle(s.chain, bond)
  toggle(s.chain, other)
  if (meets) toggle(sparse().ghosts, other)
  if (meets || claimGhost(other)) unlist(entry)
  else store<u32>(entry, <u32>other)
  return meets ? -2 : 0
}

/** Takes random words from the pool for as long as each is a plain hop. Returns where it stopped. */
// @inline
function hop(at: usize, end: usize, entries: u64): usize {
  const chain = state().chain
  const ghosts = sparse().ghosts
  const list = sparse().list
  const lastSpin = <u32>state().spins - 2
  for (; at < end; at += 4) {
    const word = load<u32>(at)
    const leftward = word & 1
    const entry = list + 4 * <usize>((<u64>(word >> 1) * entries) >> 31)
    const spin = load<u32>(entry) - leftward
    if (spin > lastSpin) break
    const pair = (<u32>3) << (spin & 7)
    const bonds = <u32>load<u16>(chain + (spin >> 3))
    if (popcnt(bonds & pair) != 1 || (load<u16>(ghosts + (spin >> 3)) & pair) != 0) break
    store<u16>(chain + (spin >> 3), bonds ^ pair)
    store<u32>(entry, spin + 1 - leftward)
  }
  return at
}

/** Lets the listed defects move for a span of τ in which none is created. */
// @inline
function wander(span: f64, annihilation: f64): i64 {
  const p = sparse()
  const entries = <u64>p.listed
  let change: i64 = 0
  let left = poisson(MAIN_STREAM, span * <f64>entries)
  spend(3 * <f64>left)
  while (left > 0) {
    if (p.cursor == POOL_END) {
      fill(MAIN_STREAM, POOL, POOL_WORDS >> 2)
      p.cursor = POOL
    }
    const end = p.cursor + <usize>min<i64>(4 * left, POOL_END - p.cursor)
    let at = hop(p.cursor, end, entries)
    if (at < end) {
      const word = load<u32>(at)
      change += tryDefect(p.list + 4 * <usize>((<u64>(word >> 1) * entries) >> 31), word & 1, annihilation)
      at += 4
    }
    left -= (at - p.cursor) >> 2
    p.cursor = at
  }
  return change
}

function addDefect(bond: u64): void {
  toggle(state().chain, bond)
  if (!claimGhost(bond)) store<u32>(sparse().list + 4 * sparse().listed++, <u32>bond)
}

function tryPair(): i32 {
  const bond = pick(i64x2.extract_lane(draw(MAIN_STREAM), 0), state().spins)
  if (isDefect(bond) || isDefect(after(bond))) return 0
  addDefect(bond)
  addDefect(after(bond))
  return 2
}

/** Moves the spins for a span of τ, given the rate at which a spin makes a pair of defects. */
// @inline
export function moveSparse(pairRate: f64, span: f64): i64 {
  const p = sparse()
  const hazard = pairRate * <f64>(<i64>state().spins)
  let change: i64 = 0
  while (span > 0 && p.listed + 2 <= p.capacity) {
    const creates = p.clock < hazard * span
    const quiet = creates ? min(span, p.clock / hazard) : span
    change += wander(quiet, 1 - pairRate)
    span -= quiet
    p.clock = creates ? -Math.log(uniform(MAIN_STREAM)) : p.clock - hazard * quiet
    if (creates) change += tryPair()
  }
  p.unfinished = span
  return p.background ? -change : change
}
