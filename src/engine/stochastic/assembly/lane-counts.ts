// Counts the set bits of each of 128 lanes over many vectors, with carry-save adders.
import { LANES, state, WORKSPACE } from './state'

export const BATCH: i32 = 512
/** Where a caller puts up to BATCH vectors for `countBatch`. */
export const VECTORS: usize = WORKSPACE
/** The counts as 32-bit integers, once `finishCounts` has run. */
const COUNTS: usize = VECTORS + 16 * BATCH
/** Bit k of every lane's running count, for k up to 8. */
const PLANES: usize = COUNTS + 4 * LANES
export const COUNTS_END: usize = PLANES + 256

// @inline
function majority(a: v128, b: v128, c: v128): v128 {
  return v128.or(v128.and(a, b), v128.and(v128.xor(a, b), c))
}

// @inline
function parity(a: v128, b: v128, c: v128): v128 {
  return v128.xor(v128.xor(a, b), c)
}

/** A vector, or with `pairs` its difference from the next. */
// @inline
function read(at: usize, pairs: bool): v128 {
  return pairs ? v128.xor(v128.load(at), v128.load(at, 16)) : v128.load(at)
}

/** Adds vectors to three planes, and writes a carry for each eight of them to VECTORS. */
// @inline
function addEights(from: usize, eights: i32, planes: usize, pairs: bool): void {
  let ones = v128.load(planes)
  let twos = v128.load(planes, 16)
  let fours = v128.load(planes, 32)
  for (let at = from, out = VECTORS, end = from + 128 * eights; at < end; at += 128, out += 16) {
    const a = read(at, pairs)
    const b = read(at + 16, pairs)
    const two0 = majority(a, b, ones)
    ones = parity(a, b, ones)
    const c = read(at + 32, pairs)
    const d = read(at + 48, pairs)
    const two1 = majority(c, d, ones)
    ones = parity(c, d, ones)
    const four0 = majority(two0, two1, twos)
    twos = parity(two0, two1, twos)
    const e = read(at + 64, pairs)
    const f = read(at + 80, pairs)
    const two2 = majority(e, f, ones)
    ones = parity(e, f, ones)
    const g = read(at + 96, pairs)
    const h = read(at + 112, pairs)
    const two3 = majority(g, h, ones)
    ones = parity(g, h, ones)
    const four1 = majority(two2, two3, twos)
    twos = parity(two2, two3, twos)
    v128.store(out, majority(four0, four1, fours))
    fours = parity(four0, four1, fours)
  }
  v128.store(planes, ones)
  v128.store(planes, twos, 16)
  v128.store(planes, fours, 32)
}

/** Replaces VECTORS by their carries, and returns how many those are. */
function compress(count: i32, planes: usize): i32 {
  for (; count & 7; count++) v128.store(VECTORS + 16 * count, i32x4.splat(0))
  addEights(VECTORS, count >> 3, planes, false)
  return count >> 3
}

function addPlane(plane: usize, weight: i32): void {
  if (!v128.any_true(v128.load(plane))) return
  const weights = i32x4.splat(weight)
  for (let word: usize = 0; word < 4; word++) {
    const bits = v128.load32_splat(plane + 4 * word)
    let masks = i32x4(1, 2, 4, 8)
    for (let at = COUNTS + 128 * word, end = at + 128; at < end; at += 16, masks = i32x4.shl(masks, 4)) {
      v128.store(at, i32x4.add(v128.load(at), v128.and(i32x4.eq(v128.and(bits, masks), masks), weights)))
    }
  }
}

export function startCounts(): void {
  for (let at = COUNTS; at < COUNTS_END; at += 16) v128.store(at, i32x4.splat(0))
}

function countCarries(count: i32): void {
  compress(compress(count, PLANES + 48), PLANES + 96)
  addPlane(VECTORS, BATCH)
}

export function countBatch(count: i32): void {
  countCarries(compress(count, PLANES))
}

export function finishCounts(): void {
  for (let k = 0; k < 9; k++) addPlane(PLANES + 16 * k, 1 << k)
}

// @inline
export function countOf(lane: i32): i32 {
  return load<i32>(COUNTS + 4 * lane)
}

/** Counts, in each lane, the spins that differ from the spin n places on. */
export function countDiffering(n: i32): void {
  const spins = <i32>state().spins
  const chain = state().chain
  const end = chain + 16 * spins
  startCounts()
  let first = 0
  // Every sample needs n = 2, so that is counted straight from the chain for as far as it can be.
  for (; n == 2 && first + BATCH < spins; first += BATCH) {
    addEights(chain + 16 * first, BATCH / 8, PLANES, true)
    countCarries(BATCH / 8)
  }
  let differ = i32x4.splat(0)
  for (let i = first; i < first + n; i++) differ = v128.xor(differ, v128.load(chain + 16 * (i % spins)))
  let entering = chain + 16 * ((first + n) % spins)
  for (let leaving = chain + 16 * first; leaving < end;) {
    const bytes = min<usize>(16 * BATCH, end - max(leaving, entering))
    for (let offset: usize = 0; offset < bytes; offset += 16) {
      v128.store(offset, differ, VECTORS)
      differ = parity(v128.load(leaving + offset), v128.load(entering + offset), differ)
    }
    countBatch(<i32>(bytes >> 4))
    leaving += bytes
    entering = entering + bytes == end ? chain : entering + bytes
  }
  finishCounts()
}
