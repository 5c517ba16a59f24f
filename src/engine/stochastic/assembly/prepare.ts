// Draws the initial bonds: independent walls with probability (1 − r)/2, given that their number is even.
// The condition is felt only within a tail of m bonds with |r|ᵐ below rounding. So the rest are drawn
// freely, 128 at a time, and the tail from the conditional law, with no rejection.
// A defect is the rarer kind of bond: a wall if r ≥ 0, and its absence otherwise.
import { sumOverBlocks } from './threads'
import { fill, scratch, seedStream, uniform } from './random'
import { blockEnd, blockStart, blockStream, lowBits, PADDING, toggle } from './ring'
import { SHARED, MAIN_STREAM, spend, state } from './state'

@unmanaged
class Draw {
  /** A defect's probability, in units of 2⁻⁶⁴. */
  probability: u64
  freeBonds: u64
  /** All ones if the usual bond is a wall. */
  background: u64
  logR: f64
  logUsual: f64
}

// @inline
function drawing(): Draw {
  return changetype<Draw>(SHARED + 512)
}

/** Digits that are compared without a look at whether they are needed. They decide most vectors. */
const FIRST_DIGITS: i32 = 10
const DIGITS: usize = 16
const WORDS: usize = DIGITS + 16 * 64

/** Compares 128 random binary fractions with the probability, digit by digit, until all are decided. */
// @inline
function bernoulli(stream: usize, digits: i32): v128 {
  let below = i32x4.splat(0)
  let tied = i32x4.splat(-1)
  for (let place = 0; place < digits && v128.any_true(tied);) {
    const count = min(digits - place, place == 0 ? FIRST_DIGITS : 4)
    fill(stream, scratch + WORDS, count)
    for (let k = 0; k < count; k++, place++) {
      const decided = v128.and(tied, v128.load(scratch + 16 * k, WORDS))
      below = v128.or(below, v128.and(decided, v128.load(scratch + 16 * place, DIGITS)))
      tied = v128.xor(tied, decided)
    }
  }
  return below
}

// @inline
function firstBits(count: i64): v128 {
  return i64x2.replace_lane(i64x2.splat(lowBits(count)), 1, lowBits(count - 64))
}

function fillBlock(block: i32): i64 {
  const s = state()
  const stride = <u64>s.stride
  const free = drawing().freeBonds * stride
  const end = blockEnd(block) * stride
  const background = i64x2.splat(drawing().background)
  const probability = drawing().probability
  const digits = 64 - <i32>ctz(probability)
  for (let place = 0; place < digits; place++) {
    v128.store(scratch + 16 * place, i64x2.splat((<i64>(probability << place)) >> 63), DIGITS)
  }
  for (let bit = blockStart(block) * stride; bit < end; bit += 128) {
    let bonds = bit < free ? bernoulli(blockStream(block), digits) : i32x4.splat(0)
    if (bit + 128 > free) bonds = v128.and(bonds, firstBits(free - bit))
    bonds = v128.xor(bonds, background)
    if (bit + 128 > end) bonds = v128.and(bonds, firstBits(end - bit))
    v128.store(s.chain + <usize>(bit >> 3), bonds)
  }
  return 0
}

/** Draws all but the tail, which is left free of defects. */
export function fillRing(seed: f64, point: u32, trajectory: u32, r: f64): void {
  const s = state()
  for (let block = 0; block < s.blocks; block++) {
    seedStream(blockStream(block), <u64>seed, point, trajectory, block + 1)
  }
  spend(2000 * s.lanes + <f64>(s.spins * s.stride) / 8)
  const rare = (1 - abs(r)) / 2
  // At r = −1 an odd ring cannot be all walls. The limit has one defect, at a random place.
  const nearlyRare = max(rare, 1e-30)
  const logR = max(Math.log1p(-2 * nearlyRare), -700)
  drawing().probability = (<u64>(rare * 0x4000000000000000)) << 2
  drawing().freeBonds = s.spins - <u64>min(<f64>s.spins, ceil(-42 / logR))
  drawing().background = r < 0 ? <u64>-1 : 0
  drawing().logR = logR
  drawing().logUsual = Math.log1p(-nearlyRare)
  const end = s.chain + <usize>(((s.spins * s.stride + 127) >> 7) << 4)
  for (let at = end; at < end + PADDING; at += 16) v128.store(at, i32x4.splat(0))
  sumOverBlocks(fillBlock)
}

/** Twice the probability that so many free bonds hold an odd, or an even, number of defects. */
function parityWeight(bonds: u64, odd: bool): f64 {
  const excess = Math.expm1(<f64>bonds * drawing().logR)
  return odd ? -excess : 2 + excess
}

/** How many bonds pass before the next defect, by bisection on the conditional survival function. */
function gap(left: u64, odd: bool): u64 {
  const level = uniform(MAIN_STREAM) * parityWeight(left, odd)
  let low: u64 = 0
  for (let high = left; low < high;) {
    const middle = (low + high + 1) >> 1
    if (Math.exp(<f64>middle * drawing().logUsual) * parityWeight(left - middle, odd) > level) low = middle
    else high = middle - 1
  }
  return low
}

/** Draws one lane's tail. Takes its number of walls so far, and returns the final, even number. */
export function closeRing(lane: i32, walls: i64): i64 {
  const s = state()
  for (let bond = drawing().freeBonds; bond < s.spins; bond++) {
    bond += gap(s.spins - bond, (walls & 1) != 0)
    if (bond == s.spins) break
    toggle(s.chain, bond * s.stride + lane)
    walls += drawing().background ? -1 : 1
  }
  return walls
}
