// The splitting of split.ts for up to 128 trajectories, one to each bit of a vector. They share the times
// and sites of the attempts. Each has its own oscillator, its own γ and its own coins.
import { drawFreshRow, FRESH_ROW, ROW_BYTES, setCoin, startCoins, TABLE } from './coins'
import {
  BATCH,
  countBatch,
  countDiffering,
  countOf,
  COUNTS_END,
  finishCounts,
  startCounts,
  VECTORS,
} from './lane-counts'
import { coldnessBefore, creationRate, holdForce, rotate } from './oscillator'
import { poisson } from './poisson'
import { closeRing, fillRing } from './prepare'
import { fill } from './random'
import { bitAt, correlationOf, layOutRing, pick } from './ring'
import { startLane, startUnit } from './start'
import { C2, get, isTimeToYield, LANES, MAIN_STREAM, set, spend, state, WALLS, X } from './state'
import { flipsToLevel, watch, watchesWithin } from './watch'

export * from './common'
export { divideLeg as beginLeg } from './oscillator'
export { wallAt } from './ring'

const CREATION: usize = COUNTS_END
/** The low bit of each lane's count. */
const ODD: usize = CREATION + 8 * LANES
/** For each attempt, the addresses of its bond and of its row of coins. */
const ATTEMPTS: usize = ODD + 64
const FRESH_ROWS: usize = ATTEMPTS + 8 * BATCH

/** One read across both of an attempt's bonds. */
// @inline
function touch(at: usize): u32 {
  return load<u32>(load<usize>(at, ATTEMPTS), 14)
}

function prepareBatch(count: i32): void {
  const chain = state().chain
  const spins = state().spins
  fill(MAIN_STREAM, ATTEMPTS, (count + 1) >> 1)
  const end = <usize>(8 * count)
  let fresh = FRESH_ROWS
  for (let at: usize = 0; at < end; at += 8) {
    const bits = load<u64>(at, ATTEMPTS)
    const row = (<u32>bits) & 255
    store<usize>(at, chain + 16 * <usize>pick(bits, spins), ATTEMPTS)
    store<usize>(at, row == FRESH_ROW ? fresh : TABLE + ROW_BYTES * row, ATTEMPTS + 4)
    if (row == FRESH_ROW) fresh += ROW_BYTES
  }
  for (let row = FRESH_ROWS; row < fresh; row += ROW_BYTES) drawFreshRow(row)
  // WebAssembly has no prefetch. This loop is short enough to keep many cache misses in flight.
  let touched: u32 = 0
  for (let at: usize = 0; at + 32 <= end; at += 32) {
    touched += touch(at) + touch(at + 8) + touch(at + 16) + touch(at + 24)
  }
  store<u32>(ODD, touched, 16)
}

/** Each attempt counts 0 in a lane where it creates two walls, 2 where it annihilates two, and 1 elsewhere. */
function attemptBatch(count: i32): void {
  const chain = state().chain
  const last = chain + 16 * (<usize>state().spins - 1)
  let odd = v128.load(ODD)
  for (let at: usize = 0, end = <usize>(8 * count); at < end; at += 8) {
    const leftAt = load<usize>(at, ATTEMPTS)
    const rightAt = select(chain, leftAt + 16, leftAt == last)
    const row = load<usize>(at, ATTEMPTS + 4)
    const left = v128.load(leftAt)
    const right = v128.load(rightAt)
    const oneWall = v128.xor(left, right)
    const changes = v128.andnot(v128.bitselect(v128.load(row, 32), v128.load(row), left), oneWall)
    const flips = v128.or(changes, v128.and(v128.load(row, 16), oneWall))
    v128.store(leftAt, v128.xor(left, flips))
    v128.store(rightAt, v128.xor(right, flips))
    v128.store(2 * at, v128.bitselect(left, odd, changes), VECTORS)
    odd = v128.not(v128.xor(odd, changes))
  }
  v128.store(ODD, odd)
  countBatch(count)
}

function moveSpins(attempts: i64): void {
  startCounts()
  v128.store(ODD, i32x4.splat(0))
  for (let left = attempts; left > 0; left -= BATCH) {
    prepareBatch(<i32>min<i64>(left, BATCH))
    attemptBatch(<i32>min<i64>(left, BATCH))
  }
  finishCounts()
  for (let lane = 0; lane < state().lanes; lane++) {
    const counted = 2 * <i64>countOf(lane) + bitAt(ODD, lane)
    set(WALLS, lane, get(WALLS, lane) + 2 * <f64>(attempts - counted))
  }
}

/** Sets each lane's coins, and returns the rate of attempts over δ: the largest rate of any lane. */
function freezeRates(coldness: f64): f64 {
  const lanes = state().lanes
  let fastest: f64 = 0
  for (let lane = 0; lane < lanes; lane++) {
    const creation = creationRate(get(X, lane) * coldness)
    set(CREATION, lane, creation)
    fastest = max(fastest, max(creation, 1 - creation))
  }
  const scale = 1 / fastest
  for (let lane = 0; lane < lanes; lane++) {
    setCoin(lane, 0, get(CREATION, lane) * scale)
    setCoin(lane, 1, 0.5 * scale)
    setCoin(lane, 2, (1 - get(CREATION, lane)) * scale)
  }
  return fastest
}

export function runLeg(): bool {
  const s = state()
  for (; s.stepsLeft > 0; s.stepsLeft--) {
    if (isTimeToYield()) {
      s.timeLeft = s.stepsLeft * s.step
      return false
    }
    const timeLeft = (s.stepsLeft - 0.5) * s.step
    holdForce(timeLeft)
    for (let lane = 0; lane < s.lanes; lane++) rotate(lane, s.halfCosine, s.halfSine)
    const mean = freezeRates(coldnessBefore(timeLeft)) * s.delta * s.step * <f64>s.spins
    const attempts = poisson(MAIN_STREAM, mean)
    for (let left = attempts; left > 0;) {
      // The lanes' counts are 32-bit, and no lane may touch a level unseen.
      let part = <f64>min<i64>(left, 1 << 30)
      for (let lane = 0; watchesWithin() && lane < s.lanes; lane++) part = min(part, flipsToLevel(lane))
      moveSpins(<i64>part)
      left -= <i64>part
      const early = watchesWithin() ? <f64>(left + 1) / <f64>(attempts + 1) - 0.5 : 0
      for (let lane = 0; lane < s.lanes; lane++) watch(lane, timeLeft + early * s.step)
      spend(5 * part + 10 * s.lanes)
    }
    for (let lane = 0; lane < s.lanes; lane++) rotate(lane, s.halfCosine, s.halfSine)
    spend(30 * s.lanes)
  }
  return true
}

function observe(n: i32, out: usize): usize {
  countDiffering(n)
  for (let lane = 0; lane < state().lanes; lane++) set(out, lane, correlationOf(<f64>countOf(lane)))
  spend(<f64>state().spins)
  return out
}

export function observeProfile(n: i32): usize {
  return observe(n, COUNTS_END)
}

export function configure(): f64 {
  return layOutRing(LANES)
}

export function stateEnd(): f64 {
  return <f64>state().end
}

export function start(seed: f64, point: u32, trajectory: u32, lanes: i32): void {
  startUnit(seed, point, trajectory, lanes)
  fillRing(seed, point, trajectory)
  countDiffering(1)
  for (let lane = 0; lane < lanes; lane++) startLane(lane, <f64>closeRing(lane, countOf(lane)))
  startCoins(lanes)
}

export function observeC2(): void {
  observe(2, C2)
}
