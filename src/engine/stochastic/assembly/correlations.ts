// Counts, on a single ring, the spins that differ from the spin n places on. Then Cₙ = 1 − 2·count/N.
import { sumOverBlocks } from './crew'
import { bitAt, blockEnd, blockStart, lowBits, toggle } from './ring'
import { state } from './state'

function wallsIn(block: i32): i64 {
  const chain = state().chain
  const end = chain + <usize>((blockEnd(block) + 7) >> 3)
  let count: i64 = 0
  for (let at = chain + <usize>(blockStart(block) >> 3); at < end; at += 8) count += popcnt(load<u64>(at))
  return count
}

export function countWalls(): i64 {
  return sumOverBlocks(wallsIn)
}

function adjacentWallsIn(block: i32): i64 {
  const chain = state().chain
  const end = chain + <usize>((blockEnd(block) + 7) >> 3)
  let count: i64 = 0
  for (let at = chain + <usize>(blockStart(block) >> 3); at < end; at += 16) {
    const first = load<u64>(at)
    const second = load<u64>(at, 8)
    count += popcnt(first & ((first >> 1) | (second << 63)))
    count += popcnt(second & ((second >> 1) | (load<u64>(at, 16) << 63)))
  }
  return count
}

/** The count for n = 2, which every sample needs. */
export function countSecondNeighbours(walls: f64): f64 {
  const s = state()
  const closing = bitAt(s.chain, s.spins - 1) & bitAt(s.chain, 0)
  return 2 * (walls - <f64>(sumOverBlocks(adjacentWallsIn) + closing))
}

/** Copies the ring's start past its end. A second call takes the copy away again. */
function toggleOverhang(length: i32): void {
  const s = state()
  for (let i: u64 = 0; i < <u64>length; i++) toggle(s.chain, s.spins + i, bitAt(s.chain, i % s.spins))
}

/** Writes the counts for n = 1 … length as 64-bit integers. */
export function countProfile(length: i32, out: usize): void {
  const s = state()
  memory.fill(out, 0, 8 * length)
  toggleOverhang(length)
  for (let bond: u64 = 0; bond < s.spins; bond += 64) {
    const onRing = lowBits(s.spins - bond)
    let differ: u64 = 0
    for (let n = 0; n < length; n++) {
      const at = s.chain + <usize>(bond >> 3) + 8 * (n >> 6)
      const shift = <u64>(n & 63)
      differ ^= (load<u64>(at) >> shift) | ((load<u64>(at, 8) << 1) << (63 - shift))
      store<i64>(out + 8 * n, load<i64>(out + 8 * n) + popcnt(differ & onRing))
    }
  }
  toggleOverhang(length)
}
