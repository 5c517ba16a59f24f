// What the kernels show to TypeScript. ../machine.ts has the matching interface.
import { startCoins } from './coins'
import { countProfile, countSecondNeighbours, countWalls } from './correlations'
import { runExact, startExact } from './exact'
import { countDiffering, countOf, COUNTS_END } from './lane-counts'
import { runMultispin } from './multispin'
import { watchEscape } from './oscillator'
import { poisson } from './poisson'
import { closeRing, fillRing, PADDING } from './prepare'
import { fill, seedStream, setScratch } from './random'
import { bitAt, BLOCK_BONDS, blockStream } from './ring'
import { sparse } from './sparse'
import { choice, runSplit } from './split'
import { C2, get, MAIN_STREAM, SCRATCH, SCRATCH_BYTES } from './state'
import { set, spend, state, V, WALLS, WELL, WORKSPACE, X } from './state'

export { help, join, leave } from './crew'
export { beginLeg } from './oscillator'
export { philox } from './random'
export { C2, ESCAPE_TIME, isTimeToYield, MAIN_STREAM, STATE, V, WALLS, WELL, WORKSPACE, X } from './state'

const EXACT = 0
const MULTISPIN = 2

/** The list of defects holds 32-bit bonds, and is picked from with 31 random bits. */
const MOST_SPARSE_SPINS: u64 = 1 << 31
const MOST_DEFECTS: u64 = 1 << 22

let kernel = EXACT

export function takeSeat(thread: i32): void {
  setScratch(SCRATCH + SCRATCH_BYTES * thread)
}

function aligned(bytes: u64): u64 {
  return (bytes + 127) & ~127
}

/** Lays out a ring, and returns the bytes of memory that it needs. */
export function configure(which: i32, spins: f64, delta: f64, step: f64, escapeThreshold: f64): f64 {
  const s = state()
  kernel = which
  s.spins = <u64>spins
  s.delta = delta
  s.longestStep = step
  s.perWall = 2 / spins
  s.escapeLevel = escapeThreshold * spins * (1 - 1e-15)
  s.stride = kernel == MULTISPIN ? 128 : 1
  s.blocks = kernel == MULTISPIN ? 1 : <i32>max<u64>(1, (s.spins + BLOCK_BONDS / 2) / BLOCK_BONDS)
  s.chain = <usize>aligned(blockStream(s.blocks))
  const ringBytes = aligned((s.spins * s.stride + 7) / 8 + PADDING)
  s.end = s.chain + <usize>ringBytes
  if (kernel == EXACT || kernel == MULTISPIN) return <f64>s.end
  const p = sparse()
  p.capacity = s.spins > MOST_SPARSE_SPINS ? 0 : <u32>min(MOST_DEFECTS, s.spins / 2 + 8)
  p.ghosts = s.end
  p.list = p.capacity == 0 ? s.end : s.end + <usize>ringBytes
  return <f64>p.list + 4 * <f64>p.capacity
}

/** Starts `lanes` trajectories, the first of which has the given number. */
export function start(seed: f64, point: u32, trajectory: u32, lanes: i32, x0: f64, v0: f64, r: f64): void {
  const s = state()
  s.lanes = lanes
  seedStream(MAIN_STREAM, <u64>seed, point, trajectory, 0)
  for (let block = 0; block < s.blocks; block++) {
    seedStream(blockStream(block), <u64>seed, point, trajectory, block + 1)
  }
  fillRing(r)
  s.until = 0
  if (kernel == MULTISPIN) countDiffering(1)
  for (let lane = 0; lane < lanes; lane++) {
    set(WALLS, lane, <f64>closeRing(lane, kernel == MULTISPIN ? <i64>countOf(lane) : countWalls()))
    set(X, lane, x0)
    set(V, lane, v0)
    set(WELL, lane, 0)
    watchEscape(lane, 0)
  }
  if (kernel == MULTISPIN) startCoins(lanes)
  else if (kernel == EXACT) startExact()
  else {
    sparse().active = false
    choice().regret = 0
    choice().switches = 0
    choice().restless = false
  }
  spend(2000 * lanes + <f64>(s.spins * s.stride) / 8)
}

/** Works on the leg for a few milliseconds at most, or one step. Returns whether the leg is finished. */
export function run(): bool {
  return kernel == EXACT ? runExact() : kernel == MULTISPIN ? runMultispin() : runSplit()
}

export function timeLeft(): f64 {
  return state().timeLeft
}

export function observeC2(): void {
  const s = state()
  if (kernel == MULTISPIN) countDiffering(2)
  for (let lane = 0; lane < s.lanes; lane++) {
    const differing = kernel == MULTISPIN ? <f64>countOf(lane) : countSecondNeighbours(get(WALLS, 0))
    set(C2, lane, 1 - (2 * differing) / <f64>s.spins)
  }
  spend(50 * s.lanes + <f64>(s.spins * s.stride) / 100)
}

/** Returns the address of each lane's Cₙ. Call it for n = 1 first, and then in order. */
export function observeProfile(n: i32, length: i32): usize {
  const s = state()
  const counts = COUNTS_END + 1024
  if (kernel == MULTISPIN) countDiffering(n)
  else if (n == 1) countProfile(length, counts)
  for (let lane = 0; lane < s.lanes; lane++) {
    const differing = kernel == MULTISPIN ? <i64>countOf(lane) : load<i64>(counts + 8 * (n - 1))
    set(COUNTS_END, lane, 1 - (2 * <f64>differing) / <f64>s.spins)
  }
  return COUNTS_END
}

/** Whether a bond of the first lane is a wall. */
export function wallAt(bond: i32): i32 {
  return bitAt(state().chain, <u64>bond * state().stride)
}

/** The end of the bytes, from STATE on, that a checkpoint must hold. */
export function stateEnd(): f64 {
  const p = sparse()
  return kernel != EXACT && kernel != MULTISPIN && p.active
    ? <f64>p.list + 4 * <f64>p.listed
    : <f64>state().end
}

// The rest lets tests reach what a trajectory alone would not show.

export function makeRestless(capacity: u32): void {
  choice().restless = true
  sparse().capacity = min(capacity, sparse().capacity)
}

export function switches(): f64 {
  return choice().switches
}

export function drawWords(vectors: i32): void {
  fill(MAIN_STREAM, WORKSPACE, vectors)
}

export function drawPoisson(mean: f64): f64 {
  return <f64>poisson(MAIN_STREAM, mean)
}
