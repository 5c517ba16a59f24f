import { Space, type Vector } from '../../numerics/space'
import { correlationsAddress, HEAD, type Basis, type Complex, type Nearest } from './basis'

/** The correlations themselves, with Cₙ = 0 from n = size + 1. */
export class Sites implements Basis {
  readonly kind = 'sites'
  readonly space: Space

  constructor(readonly size: number) {
    this.space = new Space(HEAD + size + 2)
  }

  encode(correlations: Float64Array): Vector {
    const y = this.space.vector()
    y.values.set(correlations.subarray(0, this.size), HEAD)
    return y
  }

  decode(y: Vector, count: number): Float64Array {
    const correlations = new Float64Array(count)
    correlations.set(y.values.subarray(HEAD, HEAD + Math.min(count, this.size)))
    return correlations
  }

  readNearest({ values }: Vector, out: Nearest): void {
    out.c1 = values[HEAD]
    out.c2 = values[HEAD + 1]
  }

  /** How large the correlations are where they are cut off. */
  edge({ values }: Vector): number {
    return Math.abs(values[HEAD + this.size - 1])
  }

  drift(y: Vector, gain: number, loss: number, out: Vector): void {
    this.space.routines.driftSites(correlationsAddress(out), correlationsAddress(y), this.size, gain, loss)
  }

  factor(pivots: Complex, gain: number, re: number, im: number): void {
    this.space.routines.factorSites(
      correlationsAddress(pivots[0]),
      correlationsAddress(pivots[1]),
      this.size,
      gain,
      re,
      im,
    )
  }

  solve(pivots: Complex, gain: number, re: Vector, im: Vector): void {
    const { routines } = this.space
    routines.solveSites(
      correlationsAddress(re),
      correlationsAddress(im),
      correlationsAddress(pivots[0]),
      correlationsAddress(pivots[1]),
      this.size,
      gain,
    )
  }
}
