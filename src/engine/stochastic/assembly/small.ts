// The spins of a small ring at frozen γ, where a step has so few attempts that getting ready for them would cost
// more than they do. Each bond has a byte, and the number of attempts comes from a table that does not depend on γ.
import { first, logistic } from './elementary'
import { c1Of, restPosition, turnedX } from './oscillator'
import { draw, next0, next1, next2, next3, output } from './random'
import { get, KERNEL, MAIN_STREAM, set, spend, state, V, WALLS, WORKSPACE, X } from './state'
import { flipsToLevel, watch } from './watch'

const MOST_SPINS: u64 = 16384
/** The most attempts in a step, on average. With more, dense.ts and sparse.ts are quicker. */
const MOST_ATTEMPTS: f64 = 200

const SMALL: usize = KERNEL + 0x1000
/** Poisson's cumulative chances in units of 2⁻³², and for each first byte of a draw the least count that it can give. */
const CUMULATIVE: usize = SMALL + 128
const GUIDE: usize = CUMULATIVE + 8 * 512
/** At a row plus a spin's two bytes: those bytes after the attempt, and in the high half the change in walls. */
const OUTCOMES: usize = GUIDE + 2 * 256
const ROW_BYTES: usize = 16
const BONDS: usize = OUTCOMES + 0x1000
const WALL: u32 = 8

// The vectors of the loop over the attempts. Read from memory, they are not worked out again within it.
const SITES: usize = WORKSPACE
const ROWS: usize = SITES + 16
const RARE: usize = ROWS + 16
const FASTEST: usize = RARE + 16
const FIRST_ROW: usize = FASTEST + 16
const SALT: usize = FIRST_ROW + 16
const HOP: usize = SMALL + 48
const LENGTH: usize = HOP + 16
const LAST_SITE: usize = LENGTH + 16

const MASKS = memory.data<i32>([-1, -1, -1, -1, 0, 0, 0, 0], 16)
/** Adding this rounds a number from 0 to 2³², and leaves it less 2³¹ in the low half. */
const TO_LIMIT = memory.data<f64>([6755399441055744 - 2147483648])

@unmanaged
class Small {
  active: bool
  /** The mean that the table was made for. */
  mean: f64
  /** 2³² times the share of those attempts that is needed. */
  share: f64
  /** The 4x/θ that is expected at the next step, and (1 − γ)/2 there. */
  pull: f64
  creation: f64
}

// @inline
export function small(): Small {
  return changetype<Small>(SMALL)
}

/** A coin lies below none to three limits, which picks one of four rows. Four more are for γ < 0. */
export function configureSmall(): void {
  small().mean = 0
  v128.store(LENGTH, i32x4.splat(<i32>state().spins))
  v128.store(LAST_SITE, i32x4.splat(<i32>state().spins - 1))
  for (let row: u32 = 0; row < 8; row++) {
    for (let bonds: u32 = 0; bonds < 4; bonds++) {
      const pair = WALL * ((bonds & 1) + 128 * (bonds & 2))
      const walls = popcnt(bonds)
      const flips = (row & 3) > (row < 4 ? 2 - walls : walls)
      const flipped = ((2 - 2 * <i64>walls) << 32) + (pair ^ (257 * WALL))
      store<i64>(ROW_BYTES * row + pair, flips ? flipped : pair, OUTCOMES)
    }
  }
}

/** Takes over the ring that was drawn, if it is small. */
export function startSmall(): void {
  const s = state()
  small().pull = Infinity
  small().active =
    s.revision > 2 && s.spins <= MOST_SPINS && <f64>s.spins * s.delta * s.longestStep <= MOST_ATTEMPTS
  for (let bond: usize = 0; small().active && bond < <usize>s.spins + 16; bond++)
    store<u8>(bond, WALL * ((load<u8>(s.chain + (bond >> 3)) >> ((<u8>bond) & 7)) & 1), BONDS)
}

/** Writes the bonds back as bits, where they are observed. */
export function packSmall(): void {
  const spins = <usize>state().spins
  store<u8>(spins, 0, BONDS)
  for (let bond: usize = 0; bond < spins; bond += 16)
    store<u16>(state().chain + (bond >> 3), i8x16.bitmask(i16x8.shl(v128.load(bond, BONDS), 4)))
}

/** Gets ready for a leg's steps. Their mean is rounded up to six bits, so that one table serves many legs. */
export function tabulateAttempts(): void {
  const needed = <f64>state().spins * state().delta * state().step
  const mean = reinterpret<f64>(((reinterpret<u64>(needed) >> 47) + 1) << 47)
  small().share = (4294967295.0 * needed) / mean
  v128.store(HOP, i32x4.splat(<i32>reinterpret<i64>(0.5 * small().share + load<f64>(TO_LIMIT))))
  if (mean == small().mean) return
  small().mean = mean
  let term: f64 = 4294967296.0 * Math.exp(-mean)
  let sum: f64 = 0
  for (let count = 0, byte: u64 = 0; byte < 256 || sum < 4294967295.5; term *= mean / ++count) {
    sum += term
    const limit = <u64>nearest(sum)
    store<u64>(8 * count, limit, CUMULATIVE)
    for (; byte << 24 < limit; byte++) store<u16>(2 * <usize>byte, count, GUIDE)
  }
}

// @inline
function attempt(at: usize): i64 {
  const site = load<usize>(at, SITES)
  const outcome = load<i64>(load<usize>(at, ROWS) + <usize>load<u16>(site, BONDS), OUTCOMES)
  store<u16>(site, <u32>outcome, BONDS)
  return outcome
}

/** The last spin's second bond is the ring's first, which is lent to it. */
// @inline
function attemptAcrossEnd(): i64 {
  const last = load<usize>(LAST_SITE)
  let sum: i64 = 0
  for (let at: usize = 0; at < 16; at += 4) {
    store<u8>(last + 1, load<u8>(BONDS), BONDS)
    sum += attempt(at)
    store<u8>(BONDS, load<u8>(select<usize>(last + 1, 0, load<usize>(at, SITES) == last), BONDS))
  }
  return sum
}

/** Makes attempts four at a time, with sites and coins as in dense.ts. Returns the change in walls. */
// @inline
function attemptMany(count: i32): i32 {
  let s0 = v128.load(MAIN_STREAM)
  let s1 = v128.load(MAIN_STREAM, 16)
  let s2 = v128.load(MAIN_STREAM, 32)
  let s3 = v128.load(MAIN_STREAM, 48)
  let sum: i64 = 0
  let left = count
  do {
    const words = output(s0, s3)
    const old0 = s0
    const old1 = s1
    s0 = next0(old0, old1, s3)
    s1 = next1(old0, old1, s2)
    s2 = next2(old0, old1, s2)
    s3 = next3(old1, s3)
    const low = i64x2.extmul_low_i32x4_u(words, v128.load(LENGTH))
    const high = i64x2.extmul_high_i32x4_u(words, v128.load(LENGTH))
    const sites = v128.shuffle<i32>(low, high, 1, 3, 5, 7)
    const coins = i32x4.add(v128.shuffle<i32>(low, high, 0, 2, 4, 6), v128.load(SALT))
    const slower = i32x4.add(i32x4.gt_s(v128.load(RARE), coins), i32x4.gt_s(v128.load(HOP), coins))
    const below = i32x4.add(slower, i32x4.gt_s(v128.load(FASTEST), coins))
    v128.store(SITES, sites)
    v128.store(ROWS, i32x4.sub(v128.load(FIRST_ROW), i32x4.shl(below, 4)))
    // Those past the count get the row that flips nothing.
    if (left < 4) v128.store(ROWS, v128.and(v128.load(ROWS), v128.load(16 - 4 * left, MASKS)))
    if (i32x4.bitmask(i32x4.eq(sites, v128.load(LAST_SITE)))) sum += attemptAcrossEnd()
    else sum += attempt(0) + attempt(4) + attempt(8) + attempt(12)
  } while ((left -= 4) > 0)
  v128.store(MAIN_STREAM, s0)
  v128.store(MAIN_STREAM, s1, 16)
  v128.store(MAIN_STREAM, s2, 32)
  v128.store(MAIN_STREAM, s3, 48)
  return <i32>(sum >> 32)
}

// @inline
function expect(pull: f64): void {
  small().pull = pull
  small().creation = first(logistic(f64x2.splat(pull)))
}

/** (1 − γ)/2, to 1e-10, by its series about the expected value. That was worked out while the last attempts were made. */
// @inline
function creationAt(pull: f64): f64 {
  if (!(abs(pull - small().pull) < 0.01)) expect(pull)
  const p = small().creation
  const slope = p * (1 - p)
  const miss = pull - small().pull
  return p - slope * miss + miss * miss * (slope * (0.5 - p) - miss * (slope * (1.0 / 6 - slope)))
}

/** Where a whole step would take x if no spin flipped. */
// @inline
function nextX(): f64 {
  const s = state()
  if (s.clamped) return get(X, 0)
  const rest = restPosition(c1Of(get(WALLS, 0)))
  return turnedX(
    rest,
    get(X, 0) - rest,
    get(V, 0),
    1 - 2 * s.halfSine * s.halfSine,
    2 * s.halfSine * s.halfCosine,
  )
}

/** Moves the spins through the step with this middle. No level is touched unseen. */
export function moveSmall(coldness: f64, middle: f64): void {
  const s = state()
  const bits = draw(MAIN_STREAM)
  const chance = <u32>i32x4.extract_lane(bits, 0)
  let attempts = <i32>load<u16>(2 * (chance >> 24), GUIDE)
  while (<u64>chance >= load<u64>(8 * attempts, CUMULATIVE)) attempts++
  const creation = creationAt(4 * coldness * get(X, 0))
  const excess = abs(creation - 0.5) * small().share
  const chances = f64x2(0.5 * small().share - excess, 0.5 * small().share + excess)
  const limits = f64x2.add(chances, v128.load64_splat(TO_LIMIT))
  v128.store(RARE, v128.shuffle<i32>(limits, limits, 0, 0, 0, 0))
  v128.store(FASTEST, v128.shuffle<i32>(limits, limits, 2, 2, 2, 2))
  v128.store(FIRST_ROW, i32x4.splat(4 * <i32>ROW_BYTES * <i32>(get(X, 0) < 0)))
  v128.store(SALT, v128.shuffle<i32>(bits, bits, 1, 1, 1, 1))
  expect(4 * coldness * nextX())
  for (let left = attempts; left > 0;) {
    const part = s.watches ? <i32>min(<f64>left, flipsToLevel(0)) : left
    set(WALLS, 0, get(WALLS, 0) + <f64>attemptMany(part))
    left -= part
    if (s.watches) watch(0, middle + (<f64>(left + 1) / <f64>(attempts + 1) - 0.5) * s.step)
  }
  spend(50 + attempts)
}
