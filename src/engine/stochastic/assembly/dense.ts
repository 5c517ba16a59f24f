// The spins of a whole ring, in continuous time at frozen γ: a Poisson number of attempts at random sites.
// Each block's last SEAM spins move for half the span before and after the blocks' interiors. That keeps
// detailed balance and second order, and lets threads take blocks without touching the same byte.
import { sumOverBlocks } from './threads'
import { poisson } from './poisson'
import { draw, next0, next1, next2, next3, output, scratch } from './random'
import { after, bitAt, blockEnd, blockStart, blockStream, pick, toggle } from './ring'
import { SHARED, MAIN_STREAM, spend, state } from './state'

const SEAM: u64 = 8
/** A smaller ring has no seams: all its spins are tried one by one. */
const SMALLEST_BLOCK: u64 = 512
/** A longer chain is fetched block by block, if at least one cache line in eight will be needed. */
const CACHED_BLOCKS: i32 = 48
const WORTH_FETCHING: f64 = 1.0 / 4096
/** Attempts that share a salt. */
const BATCH: i32 = 2048

/** Attempts are prepared this far ahead, four at a time, in a circular buffer in the scratch space. */
const AHEAD: usize = 16
const ADDRESSES: usize = 16
const PAIRS: usize = ADDRESSES + 4 * AHEAD
const ROWS: usize = PAIRS + 4 * AHEAD
// Vectors that the loop reads from the scratch space, which is quicker than building them again.
const LENGTH: usize = ROWS + 4 * AHEAD
const BASE: usize = LENGTH + 16
const SALT: usize = BASE + 16
const RARE: usize = SALT + 16
const HOPS: usize = RARE + 16
const FIRST_ROW: usize = HOPS + 16
const CONSTANTS = memory.data<u32>([0x08040201, 0x80402010, 0, 0, 7, 7, 7, 7], 16)

// A coin picks a row of this table, and the number of walls beside the spin picks the column. An entry has
// the change in walls in its high half, and in its low half a mask that says whether the spin flips.
const STAY: i64 = 0
const HOP: i64 = 0xffff
const CREATE: i64 = (2 << 32) + HOP
const ANNIHILATE: i64 = (-2 << 32) + HOP
// prettier-ignore
const OUTCOMES = memory.data<i64>([
  CREATE, HOP,  ANNIHILATE, 0, // γ ≥ 0
  STAY,   HOP,  ANNIHILATE, 0,
  STAY,   STAY, ANNIHILATE, 0,
  CREATE, HOP,  ANNIHILATE, 0, // γ < 0
  CREATE, HOP,  STAY,       0,
  CREATE, STAY, STAY,       0,
])

@unmanaged
class Rates {
  /** Attempts for each spin in this span. */
  attempts: f64
  /** The first of three rows of OUTCOMES. A signed coin moves one row on for each limit that it exceeds. */
  rows: usize
  rareLimit: i32
  hopLimit: i32
}

// @inline
function rates(): Rates {
  return changetype<Rates>(SHARED + 640)
}

// @inline
function limitFor(probability: f64): i32 {
  return <i32>(max<i64>(<i64>nearest(probability * 4294967296), 1) - 0x80000001)
}

/**
 * One random word times the length gives the site in its high half and the coin in its low half.
 * The salt makes each site's coin exactly uniform.
 */
// @inline
function prepare(own: usize, at: usize, words: v128): void {
  const lengths = v128.load(own, LENGTH)
  const low = i64x2.extmul_low_i32x4_u(words, lengths)
  const high = i64x2.extmul_high_i32x4_u(words, lengths)
  const sites = v128.shuffle<i32>(low, high, 1, 3, 5, 7)
  const coins = i32x4.add(v128.shuffle<i32>(low, high, 0, 2, 4, 6), v128.load(own, SALT))
  const exceeded = i32x4.add(i32x4.gt_s(coins, v128.load(own, RARE)), i32x4.gt_s(coins, v128.load(own, HOPS)))
  const bits = i8x16.swizzle(v128.load(CONSTANTS), v128.and(sites, v128.load(CONSTANTS, 16)))
  v128.store(at, i32x4.add(v128.load(own, BASE), i32x4.shr_u(sites, 3)), ADDRESSES)
  v128.store(at, bits, PAIRS)
  v128.store(at, i32x4.sub(v128.load(own, FIRST_ROW), i32x4.shl(exceeded, 5)), ROWS)
}

// @inline
function attempt(at: usize): i64 {
  const address = load<usize>(at, ADDRESSES)
  const pair = 3 * <u32>load<u8>(at, PAIRS)
  const bonds = <u32>load<u16>(address)
  const outcome = load<i64>(load<usize>(at, ROWS) + 8 * popcnt(bonds & pair))
  store<u16>(address, bonds ^ (pair & (<u32>outcome)))
  return outcome
}

/** Vector units prepare later attempts while scalar units carry out earlier ones. */
function attemptMany(stream: usize, count: i32): i64 {
  const own = scratch
  let s0 = v128.load(stream)
  let s1 = v128.load(stream, 16)
  let s2 = v128.load(stream, 32)
  let s3 = v128.load(stream, 48)
  let sum: i64 = 0
  let offset: usize = 0
  for (let left = count + <i32>AHEAD; left >= 4; left -= 4) {
    const at = own + offset
    if (left <= count) sum += attempt(at) + attempt(at + 4) + attempt(at + 8) + attempt(at + 12)
    prepare(own, at, output(s0, s3))
    const old0 = s0
    const old1 = s1
    s0 = next0(old0, old1, s3)
    s1 = next1(old0, old1, s2)
    s2 = next2(old0, old1, s2)
    s3 = next3(old1, s3)
    offset = (offset + 16) & (4 * AHEAD - 1)
  }
  for (let last = 0; last < (count & 3); last++) sum += attempt(own + offset + 4 * last)
  v128.store(stream, s0)
  v128.store(stream, s1, 16)
  v128.store(stream, s2, 32)
  v128.store(stream, s3, 48)
  return sum >> 32
}

/** Reading a block in order brings it into the cache far faster than the attempts' own misses would. */
function fetchBlock(base: usize, bytes: usize): void {
  let touched: u32 = 0
  for (let at = base, end = base + bytes - 256; at < end; at += 256) {
    touched += load<u32>(at) + load<u32>(at, 64) + load<u32>(at, 128) + load<u32>(at, 192)
  }
  store<u32>(scratch, touched)
}

function moveInterior(block: i32): i64 {
  const stream = blockStream(block)
  const length = <u32>(blockEnd(block) - blockStart(block) - SEAM)
  const base = state().chain + <usize>(blockStart(block) >> 3)
  if (state().blocks > CACHED_BLOCKS && rates().attempts > WORTH_FETCHING) fetchBlock(base, length >> 3)
  v128.store(scratch, i32x4.splat(length), LENGTH)
  v128.store(scratch, i32x4.splat(<i32>base), BASE)
  v128.store(scratch, i32x4.splat(rates().rareLimit), RARE)
  v128.store(scratch, i32x4.splat(rates().hopLimit), HOPS)
  v128.store(scratch, i32x4.splat(<i32>rates().rows), FIRST_ROW)
  let change: i64 = 0
  for (let left = poisson(stream, rates().attempts * length); left > 0; left -= BATCH) {
    v128.store(scratch, draw(stream), SALT)
    change += attemptMany(stream, <i32>min<i64>(left, BATCH))
  }
  return change
}

/** Tries the last `width` spins of every block for a share of the span. */
function moveSeams(width: u64, share: f64): i64 {
  const s = state()
  const spins = width * s.blocks
  let change: i64 = 0
  for (let left = poisson(MAIN_STREAM, share * rates().attempts * <f64>spins); left > 0; left--) {
    const bits = draw(MAIN_STREAM)
    const spin = <u32>pick(i64x2.extract_lane(bits, 0), spins)
    const bond = blockEnd(spin / <u32>width) - 1 - (spin % <u32>width)
    const coin = i32x4.extract_lane(bits, 2)
    const row = rates().rows + 32 * (<usize>(coin > rates().rareLimit) + <usize>(coin > rates().hopLimit))
    const outcome = load<i64>(row + 8 * (bitAt(s.chain, bond) + bitAt(s.chain, after(bond))))
    toggle(s.chain, bond, (<i32>outcome) & 1)
    toggle(s.chain, after(bond), (<i32>outcome) & 1)
    change += outcome >> 32
  }
  return change
}

/** Moves the spins for a span of τ, at the creation rate (1 − γ)/2. Returns the change in walls. */
export function moveDense(creation: f64, span: f64): i64 {
  const spins = state().spins
  const fastest = max(creation, 1 - creation)
  rates().attempts = fastest * span
  rates().rows = creation > 0.5 ? OUTCOMES + 96 : OUTCOMES
  rates().rareLimit = limitFor((1 - fastest) / fastest)
  rates().hopLimit = limitFor(0.5 / fastest)
  spend(span * <f64>spins)
  if (spins < SMALLEST_BLOCK) return moveSeams(spins, 1)
  return moveSeams(SEAM, 0.5) + sumOverBlocks(moveInterior) + moveSeams(SEAM, 0.5)
}
