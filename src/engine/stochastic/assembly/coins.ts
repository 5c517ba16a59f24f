// Coins for 128 lanes at once, each lane with its own probabilities, for the price of one random byte.
// The byte picks a row of a table. A row has three vectors, which say in which lanes a spin with no, one
// or two walls flips. For a probability p, a lane has ⌊256p⌋ of 255 rows set, in a random order of its own.
// The 256th row is drawn afresh each time, with the fraction that is left. So a lane's coins are exactly
// independent, and two lanes' coins have a correlation of about ±1/16 that averages to zero.
import { fill, scratch } from './random'
import { toggle } from './ring'
import { KERNEL, LANES, MAIN_STREAM } from './state'

export const ROW_BYTES: usize = 48
export const FRESH_ROW: u32 = 255
export const TABLE: usize = KERNEL
const ROWS_SET: usize = TABLE + 256 * ROW_BYTES
const FRACTIONS: usize = ROWS_SET + 3 * 4 * LANES
const ORDERS: usize = FRACTIONS + 3 * 4 * LANES

export function startCoins(lanes: i32): void {
  memory.fill(TABLE, 0, ORDERS - TABLE)
  for (let lane = 0; lane < lanes; lane++) {
    const order = ORDERS + 256 * lane
    fill(MAIN_STREAM, scratch, 64)
    for (let i: u32 = 0; i < FRESH_ROW; i++) {
      const j = <u32>((<u64>load<u32>(scratch + 4 * i) * (i + 1)) >> 32)
      store<u8>(order + i, load<u8>(order + j))
      store<u8>(order + j, i)
    }
  }
}

// @inline
export function setCoin(lane: i32, walls: i32, probability: f64): void {
  const index = <usize>(4 * (walls * LANES + lane))
  const scaled = min<i64>(<i64>(probability * 549755813888), 0x7fffffffff)
  const wanted = <u32>(scaled >> 31)
  const current = load<u32>(index, ROWS_SET)
  for (let k = min(wanted, current), end = max(wanted, current); k < end; k++) {
    toggle(TABLE + ROW_BYTES * load<u8>(ORDERS + 256 * lane + k) + 16 * walls, lane)
  }
  store<u32>(index, wanted, ROWS_SET)
  store<u32>(index, (<u32>scaled) & 0x7fffffff, FRACTIONS)
}

// @inline
function below(words: usize, fractions: usize): v128 {
  const first = i32x4.lt_s(i32x4.shr_u(v128.load(words), 1), v128.load(fractions))
  const second = i32x4.lt_s(i32x4.shr_u(v128.load(words, 16), 1), v128.load(fractions, 16))
  return i16x8.narrow_i32x4_s(first, second)
}

export function drawFreshRow(row: usize): void {
  fill(MAIN_STREAM, scratch, LANES / 4)
  for (let part: usize = 0; part < 24; part++) {
    const words = scratch + 64 * (part & 7)
    const fractions = FRACTIONS + 64 * part
    const flips = i8x16.narrow_i16x8_s(below(words, fractions), below(words + 32, fractions + 32))
    store<u16>(row + 2 * part, i8x16.bitmask(flips))
  }
}
