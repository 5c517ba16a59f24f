// Complex numbers as pairs of lanes: the real part, then the imaginary.

// @inline
export function real(value: f64): v128 {
  return f64x2(value, 0)
}

// @inline
export function plus(a: v128, b: v128): v128 {
  return f64x2.add(a, b)
}

// @inline
export function minus(a: v128, b: v128): v128 {
  return f64x2.sub(a, b)
}

// @inline
export function scaled(a: v128, factor: f64): v128 {
  return f64x2.mul(a, f64x2.splat(factor))
}

// @inline
export function times(a: v128, b: v128): v128 {
  const turned = f64x2.mul(v128.shuffle<f64>(b, b, 1, 0), f64x2(-1, 1))
  return plus(f64x2.mul(v128.shuffle<f64>(a, a, 0, 0), b), f64x2.mul(v128.shuffle<f64>(a, a, 1, 1), turned))
}

// @inline
export function inverse(a: v128): v128 {
  const re = f64x2.extract_lane(a, 0)
  const im = f64x2.extract_lane(a, 1)
  return scaled(f64x2(re, -im), 1 / (re * re + im * im))
}

// @inline
export function entry(array: usize, index: usize): v128 {
  return v128.load(array + 16 * index)
}

// @inline
export function setEntry(array: usize, index: usize, value: v128): void {
  v128.store(array + 16 * index, value)
}

// @inline
export function addToEntry(array: usize, index: usize, value: v128): void {
  setEntry(array, index, plus(entry(array, index), value))
}

/** Replaces a square matrix by its LU factors, with the inverse pivots on the diagonal. Rows are never exchanged. */
export function factorDense(matrix: usize, size: usize): void {
  for (let k: usize = 0; k < size; k++) {
    const pivotRow = matrix + 16 * size * k
    const pivot = inverse(entry(pivotRow, k))
    setEntry(pivotRow, k, pivot)
    for (let i = k + 1; i < size; i++) {
      const row = matrix + 16 * size * i
      const factor = times(entry(row, k), pivot)
      setEntry(row, k, factor)
      for (let j = k + 1; j < size; j++)
        setEntry(row, j, minus(entry(row, j), times(factor, entry(pivotRow, j))))
    }
  }
}

/** Solves that system in place. */
export function solveDense(matrix: usize, size: usize, right: usize): void {
  for (let i: usize = 1; i < size; i++) {
    let sum = entry(right, i)
    for (let j: usize = 0; j < i; j++) sum = minus(sum, times(entry(matrix, size * i + j), entry(right, j)))
    setEntry(right, i, sum)
  }
  for (let i = size; i-- > 0;) {
    let sum = entry(right, i)
    for (let j = i + 1; j < size; j++) sum = minus(sum, times(entry(matrix, size * i + j), entry(right, j)))
    setEntry(right, i, times(sum, entry(matrix, size * i + i)))
  }
}
