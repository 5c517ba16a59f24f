// The linear noise equations of docs/model.md. theory/noise/state.ts describes the state that they act on.
import { differenceOfProducts, sumOfProducts, total } from './lanes'

/** The number of groups, which is even, and the bytes from one row of the state or of the tables to the next. */
export let groups: usize = 0
export let rowBytes: usize = 0
export let isClamped = false
let delta: f64 = 0

/** Tables with an entry for each group: cos q, and w sin² q. */
let cosines: usize = 0
let sources: usize = 0
/** The Jacobian at the last `driftNoise`: each group's rate of decay λ, and its slope b by x. */
export let decays: usize = 0
export let slopes: usize = 0
/** Each group's noise D, and its covariance with C₁. */
let noises: usize = 0
let withC1: usize = 0

/** `tables` has six rows, of which the caller fills the first two. */
export function setUpNoise(count: usize, bytes: usize, tables: usize, rate: f64, clamped: bool): void {
  groups = count
  rowBytes = bytes
  delta = rate
  isClamped = clamped
  cosines = tables
  sources = tables + bytes
  decays = tables + 2 * bytes
  slopes = tables + 3 * bytes
  noises = tables + 4 * bytes
  withC1 = tables + 5 * bytes
}

// @inline
function scale(factor: f64, pair: v128): v128 {
  return f64x2.mul(f64x2.splat(factor), pair)
}

/** The sum over a row's groups, which is its C₁. */
export function sumGroups(row: usize): f64 {
  let sum = f64x2.splat(0)
  for (let i: usize = 0; i < 8 * groups; i += 16) sum = f64x2.add(sum, v128.load(row + i, 16))
  return total(sum)
}

/** The sum over all pairs of groups, which is N Var C₁. */
export function sumPairs(block: usize): f64 {
  let sum = f64x2.splat(0)
  for (let j: usize = 0; j < groups; j += 2) {
    for (let k: usize = 0; k <= j; k += 2, block += 32) {
      sum = f64x2.add(sum, scale(k < j ? 2 : 1, f64x2.add(v128.load(block), v128.load(block, 16))))
    }
  }
  return total(sum)
}

/** S′ⱼₖ = bⱼPₖ + bₖPⱼ − (λⱼ + λₖ) Sⱼₖ + Dⱼδⱼₖ, where P is the covariance with x. Also fills `withC1`. */
function driftPairs(out: usize, block: usize, withX: usize): void {
  const b = slopes
  const lambda = decays
  const sums = withC1
  for (let j: usize = 0; j < 8 * groups; j += 16) {
    const b0 = v128.load64_splat(b + j)
    const b1 = v128.load64_splat(b + j, 8)
    const p0 = v128.load64_splat(withX + j)
    const p1 = v128.load64_splat(withX + j, 8)
    const lambda0 = v128.load64_splat(lambda + j)
    const lambda1 = v128.load64_splat(lambda + j, 8)
    let sum0 = f64x2.splat(0)
    let sum1 = sum0
    for (let k: usize = 0; k <= j; k += 16, block += 32, out += 32) {
      const bk = v128.load(b + k)
      const pk = v128.load(withX + k)
      const lambdaK = v128.load(lambda + k)
      const s0 = v128.load(block)
      const s1 = v128.load(block, 16)
      v128.store(out, f64x2.sub(sumOfProducts(b0, pk, bk, p0), f64x2.mul(f64x2.add(lambda0, lambdaK), s0)))
      v128.store(
        out,
        f64x2.sub(sumOfProducts(b1, pk, bk, p1), f64x2.mul(f64x2.add(lambda1, lambdaK), s1)),
        16,
      )
      sum0 = f64x2.add(sum0, s0)
      sum1 = f64x2.add(sum1, s1)
      v128.store(sums + k, f64x2.add(v128.load(sums + k), f64x2.add(s0, s1)))
    }
    // This replaces what the block on the diagonal has just added, so that it counts once.
    v128.store(sums + j, f64x2(total(sum0), total(sum1)))
    store<f64>(out - 32, load<f64>(out - 32) + load<f64>(noises + j))
    store<f64>(out - 8, load<f64>(out - 8) + load<f64>(noises + j, 8))
  }
}

// @inline
function driftOscillator(out: usize, row: usize, force: f64): void {
  store<f64>(out, load<f64>(row, 8))
  store<f64>(out, isClamped ? 0 : sumGroups(row) + force - load<f64>(row), 8)
}

/** The derivative of the whole state. */
export function driftNoise(out: usize, mean: usize, theta: f64, force: f64): void {
  const shift = mean + rowBytes
  const correction = mean + 2 * rowBytes
  const withX = mean + 3 * rowBytes
  const withV = mean + 4 * rowBytes
  const xx = load<f64>(withX)
  const xv = load<f64>(withX, 8)
  const vv = load<f64>(withV, 8)

  // γ and its first three derivatives by x. 1 − γ² would lose the slope of a cold chain to rounding.
  const gamma = Math.tanh((2 * load<f64>(mean)) / theta)
  const tail = Math.exp((-4 * abs(load<f64>(mean))) / theta)
  const first = isClamped ? 0 : (8 * tail) / (theta * (1 + tail) * (1 + tail))
  const second = (-4 * gamma * first) / theta
  const third = (8 * (3 * gamma * gamma - 1) * first) / (theta * theta)

  const shiftX = load<f64>(shift)
  const shiftByGamma = first * shiftX + 0.5 * second * xx
  // The correction is that to a typical deviation, which is the covariance with x times this.
  const typical = xx + vv > 0 ? 1 / sqrt(xx + vv) : 0
  const correctionByGamma =
    first * load<f64>(correction) + typical * xx * (second * shiftX + 0.5 * third * xx)
  const correctionByP = typical * (first * shiftX + 1.5 * second * xx)

  for (let i: usize = 0; i < 8 * groups; i += 16) {
    const cosine = v128.load(cosines + i)
    const source = scale(delta, v128.load(sources + i))
    const y = v128.load(mean + i, 16)
    const m = v128.load(shift + i, 16)
    const p = v128.load(withX + i, 16)
    const coupling = scale(2 * delta, cosine)
    const decay = f64x2.sub(f64x2.splat(2 * delta), scale(gamma, coupling))
    const byGamma = f64x2.add(source, f64x2.mul(coupling, y))
    v128.store(decays + i, decay)
    v128.store(slopes + i, scale(first, byGamma))
    v128.store(noises + i, scale(4, f64x2.sub(byGamma, scale(2 * delta * gamma, y))))

    v128.store(out + i, differenceOfProducts(f64x2.splat(gamma), source, decay, y), 16)
    const ofShift = differenceOfProducts(f64x2.splat(shiftByGamma), byGamma, decay, m)
    v128.store(out + rowBytes + i, f64x2.add(ofShift, f64x2.mul(coupling, scale(first, p))), 16)
    const z = v128.load(correction + i, 16)
    const ofCorrection = differenceOfProducts(f64x2.splat(correctionByGamma), byGamma, decay, z)
    const mixed = f64x2.add(scale(correctionByP, p), scale(typical * xx * first, m))
    v128.store(out + 2 * rowBytes + i, f64x2.add(ofCorrection, f64x2.mul(coupling, mixed)), 16)
  }
  driftOscillator(out, mean, force)
  driftOscillator(out + rowBytes, shift, 0)
  driftOscillator(out + 2 * rowBytes, correction, 0)
  driftPairs(out + 5 * rowBytes, mean + 5 * rowBytes, withX + 16)

  const outX = out + 3 * rowBytes
  const outV = out + 4 * rowBytes
  if (isClamped) {
    memory.fill(outX, 0, 2 * rowBytes)
    return
  }
  for (let i: usize = 0; i < 8 * groups; i += 16) {
    const b = v128.load(slopes + i)
    const decay = v128.load(decays + i)
    const p = v128.load(withX + i, 16)
    const q = v128.load(withV + i, 16)
    const pull = f64x2.sub(v128.load(withC1 + i), p)
    v128.store(outX + i, f64x2.add(q, differenceOfProducts(f64x2.splat(xx), b, decay, p)), 16)
    v128.store(outV + i, f64x2.add(pull, differenceOfProducts(f64x2.splat(xv), b, decay, q)), 16)
  }
  store<f64>(outX, 2 * xv)
  store<f64>(outX, vv - xx + sumGroups(withX), 8)
  store<f64>(outV, 2 * (sumGroups(withV) - xv), 8)
}
