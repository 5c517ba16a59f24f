// Starts and observes a single ring of real spins.
import { sumOverBlocks } from './threads'
import { closeRing, fillRing } from './prepare'
import { bitAt, blockEnd, blockStart, correlationOf, lowBits, toggle } from './ring'
import { startLane, startUnit } from './start'
import { C2, get, set, spend, state, WALLS, WORKSPACE } from './state'

function wallsIn(block: i32): i64 {
  const chain = state().chain
  const end = chain + <usize>((blockEnd(block) + 7) >> 3)
  let count: i64 = 0
  for (let at = chain + <usize>(blockStart(block) >> 3); at < end; at += 8) count += popcnt(load<u64>(at))
  return count
}

export function startRing(seed: f64, point: u32, trajectory: u32): void {
  startUnit(seed, point, trajectory, 1)
  fillRing(seed, point, trajectory)
  startLane(0, <f64>closeRing(0, sumOverBlocks(wallsIn)))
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

export function observeC2(): void {
  const s = state()
  const closing = bitAt(s.chain, s.spins - 1) & bitAt(s.chain, 0)
  set(C2, 0, correlationOf(2 * (get(WALLS, 0) - <f64>(sumOverBlocks(adjacentWallsIn) + closing))))
  spend(<f64>s.spins / 100)
}

/** Copies the ring's start past its end. A second call takes the copy away again. */
function toggleOverhang(length: i32): void {
  const s = state()
  for (let i: u64 = 0; i < <u64>length; i++) toggle(s.chain, s.spins + i, bitAt(s.chain, i % s.spins))
}

/** For n = 1 … length, writes how many spins differ from the spin n places on, as 64-bit integers. */
function countProfile(length: i32, out: usize): void {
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

export function observeProfile(n: i32, length: i32): usize {
  const counts = WORKSPACE + 8
  if (n == 1) countProfile(length, counts)
  set(WORKSPACE, 0, correlationOf(<f64>load<i64>(counts + 8 * (n - 1))))
  return WORKSPACE
}
