// The linear algebra of an implicit step of the linear noise equations: (μ − J) z = r for the mean and its
// corrections, and μZ − JZ − ZJᵀ = R for the covariance. How these drive one another is left to Newton's iteration.
//
// Z has the parts X, Y, V (xx, xv, vv), Pₖ and Qₖ (x and v with group k), and Sⱼₖ. Given X and the Qₖ, the others
// follow one by one, so only those are solved for together. A poor pivot there merely makes the step fail and shrink.
import { addToEntry, entry, factorDense, inverse, minus, plus, real } from './complex'
import { scaled, setEntry, solveDense, times } from './complex'
import { decays, groups, isClamped, rowBytes, slopes } from './noise'

// A resolvent's memory, in complex numbers: μ, the oscillator's response, and then these arrays.
let singles: usize = 0 // 1/(μ + λₖ)
let frozenSlopes: usize = 0 // bₖ, as it was when factored
let unknowns: usize = 0 // Qₖ, then X
let withX: usize = 0 // Pₖ
let matrix: usize = 0
let pairs: usize = 0 // 1/(μ + λⱼ + λₖ), for k ≤ j

function locate(resolvent: usize): void {
  singles = resolvent + 32
  frozenSlopes = singles + 16 * groups
  unknowns = frozenSlopes + 16 * groups
  withX = unknowns + 16 * (groups + 1)
  matrix = withX + 16 * groups
  pairs = matrix + 16 * (groups + 1) * (groups + 1)
}

/** The doubles that one resolvent needs. */
export function noiseResolventLength(): usize {
  locate(0)
  return pairs / 8 + groups * (groups + 1)
}

// @inline
function slope(k: usize): f64 {
  return load<f64>(frozenSlopes + 8 * k)
}

// @inline
function pair(j: usize, k: usize): v128 {
  return j < k ? entry(pairs, (k * (k + 1)) / 2 + j) : entry(pairs, (j * (j + 1)) / 2 + k)
}

export function factorNoise(resolvent: usize, re: f64, im: f64): void {
  locate(resolvent)
  const mu = f64x2(re, im)
  memory.copy(frozenSlopes, slopes, 8 * groups)
  let response = real(0)
  for (let j: usize = 0, at: usize = 0; j < groups; j++) {
    const shifted = plus(mu, real(load<f64>(decays + 8 * j)))
    setEntry(singles, j, inverse(shifted))
    response = plus(response, scaled(entry(singles, j), slope(j)))
    for (let k: usize = 0; k <= j; k++)
      setEntry(pairs, at++, inverse(plus(shifted, real(load<f64>(decays + 8 * k)))))
  }
  const muSquared = times(mu, mu)
  setEntry(resolvent, 0, mu)
  setEntry(resolvent, 1, inverse(minus(plus(muSquared, real(1)), response)))
  if (isClamped) return

  const size = groups + 1
  const lastRow = matrix + 16 * size * groups
  for (let k: usize = 0; k < groups; k++) {
    const row = matrix + 16 * size * k
    let own = real(1)
    for (let j: usize = 0; j < groups; j++) {
      own = minus(own, scaled(pair(j, k), slope(j)))
      setEntry(row, j, scaled(times(pair(j, k), entry(singles, j)), -slope(k)))
    }
    addToEntry(row, k, times(own, entry(singles, k)))
    let byX = scaled(mu, -0.5 * slope(k))
    for (let j: usize = 0; j < groups; j++) byX = plus(byX, scaled(entry(row, j), slope(j)))
    setEntry(row, groups, byX)
    addToEntry(row, k, plus(mu, real(load<f64>(decays + 8 * k))))
    setEntry(lastRow, k, minus(real(-2), times(mu, entry(singles, k))))
  }
  setEntry(lastRow, groups, times(mu, minus(plus(scaled(muSquared, 0.5), real(2)), response)))
  factorDense(matrix, size)
}

/** The vector being solved for. Offsets into it are in bytes. */
let reals: usize = 0
let imaginaries: usize = 0

// @inline
function get(offset: usize): v128 {
  return f64x2(load<f64>(reals + offset), load<f64>(imaginaries + offset))
}

// @inline
function set(offset: usize, value: v128): void {
  store<f64>(reals + offset, f64x2.extract_lane(value, 0))
  store<f64>(imaginaries + offset, f64x2.extract_lane(value, 1))
}

function solveRow(row: usize, mu: v128, response: v128): void {
  let push = plus(get(row + 8), times(mu, get(row)))
  for (let k: usize = 0; k < groups; k++) push = plus(push, times(entry(singles, k), get(row + 16 + 8 * k)))
  const x = isClamped ? real(0) : times(response, push)
  set(row + 8, minus(times(mu, x), get(row)))
  set(row, x)
  for (let k: usize = 0, at = row + 16; k < groups; k++, at += 8) {
    set(at, times(entry(singles, k), plus(get(at), scaled(x, slope(k)))))
  }
}

/** Finds each Sⱼₖ from the Pₖ, and either stores it or adds it to the equations of Qⱼ and Qₖ. */
function solvePairs(final: bool): void {
  let at: usize = 5 * rowBytes
  for (let top: usize = 0; top < groups; top += 2) {
    for (let left: usize = 0; left <= top; left += 2) {
      for (let corner: usize = 0; corner < 4; corner++, at += 8) {
        const j = top + (corner >> 1)
        const k = left + (corner & 1)
        const drive = plus(scaled(entry(withX, k), slope(j)), scaled(entry(withX, j), slope(k)))
        const value = times(pair(j, k), plus(get(at), drive))
        if (final) set(at, value)
        else {
          addToEntry(unknowns, j, value)
          if (left < top) addToEntry(unknowns, k, value)
        }
      }
    }
  }
}

function solveCovariance(mu: v128): void {
  const rowX: usize = 3 * rowBytes
  const rowV: usize = 4 * rowBytes
  const halfRX = scaled(get(rowX), 0.5)
  // First with X = Qₖ = 0, which leaves the right-hand sides of their equations.
  let sumP = real(0)
  for (let k: usize = 0; k < groups; k++) {
    const p = times(entry(singles, k), get(rowX + 16 + 8 * k))
    sumP = plus(sumP, p)
    setEntry(withX, k, p)
    setEntry(unknowns, k, minus(minus(get(rowV + 16 + 8 * k), p), scaled(halfRX, slope(k))))
  }
  if (isClamped) return
  solvePairs(false)
  const ofX = times(plus(times(mu, mu), real(2)), halfRX)
  setEntry(unknowns, groups, plus(plus(times(mu, plus(get(rowX + 8), sumP)), get(rowV + 8)), ofX))
  solveDense(matrix, groups + 1, unknowns)

  const xx = entry(unknowns, groups)
  const xv = minus(scaled(times(mu, xx), 0.5), halfRX)
  let sumQ = real(0)
  for (let k: usize = 0; k < groups; k++) {
    const q = entry(unknowns, k)
    sumQ = plus(sumQ, q)
    addToEntry(withX, k, times(entry(singles, k), plus(q, scaled(xx, slope(k)))))
    set(rowX + 16 + 8 * k, entry(withX, k))
    set(rowV + 16 + 8 * k, q)
  }
  set(rowX, xx)
  set(rowX + 8, xv)
  set(rowV + 8, times(inverse(mu), plus(get(rowV + 8), scaled(minus(sumQ, xv), 2))))
}

/** Replaces the right-hand side by the solution. */
export function solveNoise(resolvent: usize, re: usize, im: usize): void {
  locate(resolvent)
  reals = re
  imaginaries = im
  const mu = entry(resolvent, 0)
  for (let row: usize = 0; row < 3; row++) solveRow(row * rowBytes, mu, entry(resolvent, 1))
  solveCovariance(mu)
  solvePairs(true)
}
