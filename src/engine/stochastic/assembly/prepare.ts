// Draws the initial bonds: independent walls with probability (1 − r)/2, given that their number is even.
// The condition is felt only within a tail of m bonds with |r|ᵐ below rounding. So the rest are drawn
// freely, 128 at a time, and the tail from the conditional law, with no rejection.
// A defect is the rarer kind of bond: a wall if r ≥ 0, and its absence otherwise.
import { sumOverBlocks } from './threads'
import { fill, scratch, seedStream, uniform } from './random'
import { blockEnd, blockStart, blockStream, lowBits, PADDING, toggle } from './ring'
import { FIRST_R, get, SHARED, MAIN_STREAM, spend, state } from './state'

@unmanaged
class Draw {
  freeBonds: u64
  /** How many binary digits the lanes' probabilities have. */
  digits: i32
}

// @inline
function drawing(): Draw {
  return changetype<Draw>(SHARED + 512)
}

/** A bit for each lane, or on a single ring 128 alike: set if the usual bond is a wall. */
const BACKGROUND: usize = SHARED + 0x5000
/** The same for each binary digit of a defect's probability. */
const DIGITS: usize = BACKGROUND + 16

/** Digits that are compared without a look at whether they are needed. They decide most vectors. */
const FIRST_DIGITS: i32 = 10
const WORDS: usize = 16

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
      below = v128.or(below, v128.and(decided, v128.load(16 * place, DIGITS)))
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
  const background = v128.load(BACKGROUND)
  const digits = drawing().digits
  for (let bit = blockStart(block) * stride; bit < end; bit += 128) {
    let bonds = bit < free ? bernoulli(blockStream(block), digits) : i32x4.splat(0)
    if (bit + 128 > free) bonds = v128.and(bonds, firstBits(free - bit))
    bonds = v128.xor(bonds, background)
    if (bit + 128 > end) bonds = v128.and(bonds, firstBits(end - bit))
    v128.store(s.chain + <usize>(bit >> 3), bonds)
  }
  return 0
}

/** At r = −1 an odd ring cannot be all walls. The limit has one defect, at a random place. */
function rarity(lane: i32): f64 {
  return max((1 - abs(get(FIRST_R, lane))) / 2, 1e-30)
}

function logR(lane: i32): f64 {
  return max(Math.log1p(-2 * rarity(lane)), -700)
}

function setLaneBit(vector: usize, lane: i32, bit: u64): void {
  if (state().stride == 1) v128.store(vector, i64x2.splat(-(<i64>bit)))
  else toggle(vector, lane, <i32>bit)
}

/** Draws all but the tail, which is left free of defects. */
export function fillRing(seed: f64, point: u32, trajectory: u32): void {
  const s = state()
  for (let block = 0; block < s.blocks; block++) {
    seedStream(blockStream(block), <u64>seed, point, trajectory, block + 1)
  }
  spend(2000 * s.lanes + <f64>(s.spins * s.stride) / 8)
  const d = drawing()
  d.freeBonds = s.spins
  d.digits = 0
  memory.fill(BACKGROUND, 0, 16 * 65)
  for (let lane = 0; lane < s.stride; lane++) {
    // In units of 2⁻⁶⁴.
    const probability = (<u64>(rarity(lane) * 0x4000000000000000)) << 2
    d.digits = max(d.digits, 64 - <i32>ctz(probability))
    d.freeBonds = min(d.freeBonds, s.spins - <u64>min(<f64>s.spins, ceil(-42 / logR(lane))))
    setLaneBit(BACKGROUND, lane, <u64>(get(FIRST_R, lane) < 0))
    for (let place = 0; place < d.digits; place++)
      setLaneBit(DIGITS + 16 * place, lane, (probability << place) >> 63)
  }
  const end = s.chain + <usize>(((s.spins * s.stride + 127) >> 7) << 4)
  for (let at = end; at < end + PADDING; at += 16) v128.store(at, i32x4.splat(0))
  sumOverBlocks(fillBlock)
}

/** Twice the probability that so many free bonds hold an odd, or an even, number of defects. */
function parityWeight(bonds: u64, odd: bool, logOfR: f64): f64 {
  const excess = Math.expm1(<f64>bonds * logOfR)
  return odd ? -excess : 2 + excess
}

/** How many bonds pass before the next defect, by bisection on the conditional survival function. */
function gap(left: u64, odd: bool, logOfR: f64, logUsual: f64): u64 {
  const level = uniform(MAIN_STREAM) * parityWeight(left, odd, logOfR)
  let low: u64 = 0
  for (let high = left; low < high;) {
    const middle = (low + high + 1) >> 1
    if (Math.exp(<f64>middle * logUsual) * parityWeight(left - middle, odd, logOfR) > level) low = middle
    else high = middle - 1
  }
  return low
}

/** Draws one lane's tail. Takes its number of walls so far, and returns the final, even number. */
export function closeRing(lane: i32, walls: i64): i64 {
  const s = state()
  const logOfR = logR(lane)
  const logUsual = Math.log1p(-rarity(lane))
  for (let bond = drawing().freeBonds; bond < s.spins; bond++) {
    bond += gap(s.spins - bond, (walls & 1) != 0, logOfR, logUsual)
    if (bond == s.spins) break
    toggle(s.chain, bond * s.stride + lane)
    walls += get(FIRST_R, lane) < 0 ? -1 : 1
  }
  return walls
}
