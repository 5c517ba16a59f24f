// The bonds of the ring, one bit each. Spin i lies between bond i and the next.
import { BLOCK_STREAMS, state, STREAM_BYTES } from './state'

/** 128 KiB of bonds. Within a block, 32 random bits are enough for both the site and the coin. */
export const BLOCK_BONDS: u64 = 1 << 20

// @inline
export function blockStart(block: i32): u64 {
  return <u64>block * BLOCK_BONDS
}

// @inline
export function blockEnd(block: i32): u64 {
  return block + 1 == state().blocks ? state().spins : blockStart(block + 1)
}

// @inline
export function blockStream(block: i32): usize {
  return BLOCK_STREAMS + <usize>block * STREAM_BYTES
}

// @inline
export function bitAt(bits: usize, index: u64): i32 {
  return ((load<u8>(bits + <usize>(index >> 3)) as i32) >> ((<i32>index) & 7)) & 1
}

/** Flips the bit if `really` is 1. */
// @inline
export function toggle(bits: usize, index: u64, really: i32 = 1): void {
  const address = bits + <usize>(index >> 3)
  store<u8>(address, (load<u8>(address) as i32) ^ (really << ((<i32>index) & 7)))
}

// @inline
export function after(bond: u64): u64 {
  return select<u64>(0, bond + 1, bond + 1 == state().spins)
}

/** A number below `count` from 64 random bits. */
// @inline
export function pick(bits: u64, count: u64): u64 {
  const high = bits >> 36
  const low = (bits >> 8) & 0xfffffff
  return (high * count + ((low * count) >> 28)) >> 28
}

/** The lowest `count` bits of a word, for any count. */
// @inline
export function lowBits(count: i64): u64 {
  return count >= 64 ? <u64>-1 : ((<u64>1) << max<i64>(count, 0)) - 1
}

/** Room past the last bond for whole-vector reads and for the profile's overhang. */
export const PADDING: usize = 256

function aligned(bytes: u64): u64 {
  return (bytes + 127) & ~127
}

/** Places a ring with `stride` bits for each bond, and returns the address past it. */
export function layOutRing(stride: i32): f64 {
  const s = state()
  s.stride = stride
  s.blocks = stride > 1 ? 1 : <i32>max<u64>(1, (s.spins + BLOCK_BONDS / 2) / BLOCK_BONDS)
  s.chain = <usize>aligned(blockStream(s.blocks))
  s.end = s.chain + <usize>aligned((s.spins * stride + 7) / 8 + PADDING)
  return <f64>s.end
}

/** Whether a bond of the first lane is a wall. */
export function wallAt(bond: i32): i32 {
  return bitAt(state().chain, <u64>bond * state().stride)
}

/** Cₙ, from the number of spins that differ from the spin n places on. */
// @inline
export function correlationOf(differing: f64): f64 {
  return 1 - (2 * differing) / <f64>state().spins
}
