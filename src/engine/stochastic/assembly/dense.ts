// The spins of a whole ring, in continuous time at frozen γ: a Poisson number of attempts at random sites.
// Each block's last SEAM spins move for half the span before and after the blocks' interiors. That keeps
// detailed balance and second order, and lets threads take blocks without touching the same byte.
import { sumOverBlocks } from './crew'
import { poisson } from './poisson'
import { draw, fill, scratch } from './random'
import { after, bitAt, blockEnd, blockStart, blockStream, pick, toggle } from './ring'
import { CREW, MAIN_STREAM, spend, state } from './state'

const SEAM: u64 = 8
/** A smaller ring has no seams: all its spins are tried one by one. */
const SMALLEST_BLOCK: u64 = 512

/** Attempts are prepared in SIMD batches, in three arrays of the scratch space. */
const BATCH: i32 = 256
const ADDRESSES: usize = 16
const BITS: usize = ADDRESSES + 4 * BATCH
const ROWS: usize = BITS + 4 * BATCH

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
  return changetype<Rates>(CREW + 640)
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
function prepareBatch(count: i32, base: usize, length: u32, salt: v128): void {
  const lengths = i32x4.splat(length)
  const bases = i32x4.splat(<i32>base)
  const rare = i32x4.splat(rates().rareLimit)
  const hop = i32x4.splat(rates().hopLimit)
  const rows = i32x4.splat(<i32>rates().rows)
  const powers = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0)
  for (let at = scratch, end = at + 4 * count; at < end; at += 16) {
    const words = v128.load(at, ADDRESSES)
    const low = i64x2.extmul_low_i32x4_u(words, lengths)
    const high = i64x2.extmul_high_i32x4_u(words, lengths)
    const sites = v128.shuffle<i32>(low, high, 1, 3, 5, 7)
    const coins = i32x4.add(i32x4.mul(words, lengths), salt)
    const exceeded = i32x4.add(i32x4.gt_s(coins, rare), i32x4.gt_s(coins, hop))
    v128.store(at, i32x4.add(bases, i32x4.shr_u(sites, 3)), ADDRESSES)
    v128.store(at, i8x16.swizzle(powers, v128.and(sites, i32x4.splat(7))), BITS)
    v128.store(at, i32x4.sub(rows, i32x4.shl(exceeded, 5)), ROWS)
  }
}

// @inline
function attempt(at: usize): i64 {
  const address = load<usize>(at, ADDRESSES)
  const pair = 3 * <u32>load<u8>(at, BITS)
  const bonds = <u32>load<u16>(address)
  const outcome = load<i64>(load<usize>(at, ROWS) + 8 * popcnt(bonds & pair))
  store<u16>(address, bonds ^ (pair & (<u32>outcome)))
  return outcome
}

function moveInterior(block: i32): i64 {
  const stream = blockStream(block)
  const base = state().chain + <usize>(blockStart(block) >> 3)
  const length = <u32>(blockEnd(block) - blockStart(block) - SEAM)
  let change: i64 = 0
  for (let left = poisson(stream, rates().attempts * length); left > 0; left -= BATCH) {
    const count = <i32>min<i64>(left, BATCH)
    fill(stream, scratch, 1 + ((count + 3) >> 2))
    prepareBatch(count, base, length, v128.load(scratch))
    let sum: i64 = 0
    for (let at = scratch, end = at + 4 * count; at < end; at += 4) sum += attempt(at)
    change += sum >> 32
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
