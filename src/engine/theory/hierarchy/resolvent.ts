import type { Vector, Weights } from '../../numerics/space'
import type { Resolvent } from '../../numerics/system'
import type { Basis, Complex, Nearest } from './basis'

/** The hierarchy at frozen γ, with a border that joins it to the oscillator. */
export interface Jacobian {
  gain: number
  loss: number
  /** The derivative of the correlations' rates by γ. */
  byGamma: Vector
  /** The derivatives of the oscillator's two rates and of γ (rows) by its two numbers, C₁ and C₂ (columns). */
  border: Float64Array
}

/** Inverts a complex 3 × 3 matrix by cofactors, which keeps exact zeros. Real and imaginary parts alternate. */
function invert(m: Float64Array, inverse: Float64Array): void {
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < 3; j++) {
      const a = 6 * ((i + 1) % 3) + 2 * ((j + 1) % 3)
      const b = 6 * ((i + 1) % 3) + 2 * ((j + 2) % 3)
      const c = 6 * ((i + 2) % 3) + 2 * ((j + 1) % 3)
      const d = 6 * ((i + 2) % 3) + 2 * ((j + 2) % 3)
      inverse[6 * j + 2 * i] = m[a] * m[d] - m[a + 1] * m[d + 1] - (m[b] * m[c] - m[b + 1] * m[c + 1])
      inverse[6 * j + 2 * i + 1] = m[a] * m[d + 1] + m[a + 1] * m[d] - (m[b] * m[c + 1] + m[b + 1] * m[c])
    }
  }
  let re = 0
  let im = 0
  for (let j = 0; j < 6; j += 2) {
    re += m[j] * inverse[3 * j] - m[j + 1] * inverse[3 * j + 1]
    im += m[j] * inverse[3 * j + 1] + m[j + 1] * inverse[3 * j]
  }
  const scale = 1 / (re * re + im * im)
  for (let k = 0; k < 18; k += 2) {
    const real = inverse[k]
    inverse[k] = (real * re + inverse[k + 1] * im) * scale
    inverse[k + 1] = (inverse[k + 1] * re - real * im) * scale
  }
}

/** Eliminates the correlations in linear time, which leaves three unknowns: the oscillator's two, and γ. */
export class BorderedResolvent implements Resolvent {
  private readonly pivots: Complex
  /** How the correlations answer a unit change of γ. */
  private readonly response: Complex
  private readonly mix: Weights
  private readonly reduced = new Float64Array(18)
  private readonly inverse = new Float64Array(18)
  private readonly felt = new Float64Array(6)
  private readonly nearest: Nearest = { c1: NaN, c2: NaN }

  constructor(
    private readonly basis: Basis,
    private readonly jacobian: Jacobian,
  ) {
    const { space } = basis
    this.pivots = space.rows(2) as Complex
    this.response = space.rows(2) as Complex
    this.mix = space.weights([0, 0])
  }

  factor(re: number, im: number): void {
    const { response, reduced, felt } = this
    const { gain, loss, byGamma, border } = this.jacobian
    this.basis.factor(this.pivots, gain, re + loss, im)
    response[0].values.set(byGamma.values)
    response[1].values.fill(0)
    this.solveAtFrozenGamma(response[0], response[1])
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 2; j++) {
        reduced[6 * i + 2 * j] = (i === j ? re : 0) - border[4 * i + j]
        reduced[6 * i + 2 * j + 1] = i === j ? im : 0
      }
      reduced[6 * i + 4] = (i === 2 ? 1 : 0) - felt[2 * i]
      reduced[6 * i + 5] = -felt[2 * i + 1]
    }
    invert(reduced, this.inverse)
  }

  solve(re: Vector, im: Vector): void {
    const { felt, inverse } = this
    this.solveAtFrozenGamma(re, im)
    for (let i = 0; i < 2; i++) {
      felt[2 * i] += re.values[i]
      felt[2 * i + 1] += im.values[i]
    }
    for (let i = 0; i < 3; i++) {
      let x = 0
      let y = 0
      for (let j = 0; j < 6; j += 2) {
        x += inverse[6 * i + j] * felt[j] - inverse[6 * i + j + 1] * felt[j + 1]
        y += inverse[6 * i + j] * felt[j + 1] + inverse[6 * i + j + 1] * felt[j]
      }
      if (i < 2) {
        re.values[i] = x
        im.values[i] = y
      } else {
        this.addResponse(re, x, -y)
        this.addResponse(im, y, x)
      }
    }
  }

  /** Solves for the correlations in place, and leaves in `felt` what their C₁ and C₂ do to the three rates. */
  private solveAtFrozenGamma(re: Vector, im: Vector): void {
    const { basis, nearest, felt } = this
    const { gain, border } = this.jacobian
    basis.solve(this.pivots, gain, re, im)
    for (let part = 0; part < 2; part++) {
      basis.readNearest(part === 0 ? re : im, nearest)
      for (let i = 0; i < 3; i++)
        felt[2 * i + part] = border[4 * i + 2] * nearest.c1 + border[4 * i + 3] * nearest.c2
    }
  }

  private addResponse(to: Vector, ofReal: number, ofImaginary: number): void {
    this.mix.values[0] = ofReal
    this.mix.values[1] = ofImaginary
    this.basis.space.combine(to, to, 1, this.mix, this.response[0])
  }
}
