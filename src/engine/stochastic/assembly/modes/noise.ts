// The draws of a step, and the error that their size allows.
import { fill } from '../random'
import { MAIN_STREAM, state } from '../state'
import { drift } from './drift'
import { modes, NOISE, noiseless } from './groups'

// The sum of two uniform numbers, bent by this cubic, has the first five moments of a normal one. The sum over
// groups and steps, which is all that the oscillator feels, is then normal to far below any sampling error.
const CUBIC = memory.data<f32>([2.065652527648862 / 65536, 0.9353105317683558 / 281474976710656.0, 1])

/** A number for each group, and two more after the last pair. */
// @inline
export function drawNoise(): void {
  const vectors = (modes().groups + 5) >> 2
  fill(MAIN_STREAM, NOISE, vectors)
  for (let at = NOISE, end = at + 16 * vectors; at < end; at += 16) {
    const sum = f32x4.convert_i32x4_s(i32x4.extadd_pairwise_i16x8_s(v128.load(at)))
    const centred = f32x4.add(sum, v128.load32_splat(CUBIC + 8))
    const bend = f32x4.mul(v128.load32_splat(CUBIC + 4), f32x4.mul(centred, centred))
    v128.store(at, f32x4.mul(centred, f32x4.add(v128.load32_splat(CUBIC), bend)))
  }
  if (noiseless) memory.fill(NOISE, 0, 16 * vectors)
}

/** A chain with few walls has less noise, and so needs a more accurate drift. The count's variance is at most N/8. */
// @inline
export function allowError(variance: f64): void {
  drift().allowed = modes().tolerance * sqrt(min(1, 16 * max(variance, 1) * state().perWall))
}
