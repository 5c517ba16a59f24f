import { cos, sin } from '../../numerics/elementary'
import { Space, type Vector } from '../../numerics/space'
import { correlationsAddress, HEAD, type Basis, type Complex, type Nearest } from './basis'
import { wavenumbers, type Grading } from './wavenumbers'

interface Mode {
  /** From the nearer of 0 and π. */
  q: number
  weight: number
  /** −1 for the mirror image at π − q. */
  side: number
}

/** Visits sin(nq)/sin q for n = 1 … count, by a recurrence in differences that stays accurate at small q. */
function forEachSine({ q, side }: Mode, count: number, visit: (index: number, ratio: number) => void): void {
  const bend = 4 * sin(q / 2) * sin(q / 2)
  for (let index = 0, ratio = 1, rise = 1, sign = 1; index < count; index++, sign *= side) {
    visit(index, sign * ratio)
    rise -= bend * ratio
    ratio += rise
  }
}

/**
 * The endless hierarchy as sine modes Ĉ(q) = Σ Cₙ sin nq, which couple only through γ. About a hundred,
 * graded towards q = 0 and π, hold correlations of any length. Each is stored as its share of C₁.
 */
export class Modes implements Basis {
  readonly kind = 'modes'
  readonly space: Space
  readonly size: number
  private readonly modes: Mode[]
  private readonly source: Vector
  private readonly neighbours: Vector
  private readonly nearest: Vector

  constructor(grading: Grading) {
    this.modes = wavenumbers(grading).flatMap((node) => [1, -1].map((side) => ({ ...node, side })))
    this.size = this.modes.length
    this.space = new Space(HEAD + this.size)
    this.source = this.transform(() => 1)
    this.neighbours = this.space.weights(this.modes.map(({ q, side }) => 2 * side * cos(q)))
    this.nearest = this.space.vector(2)
  }

  encode(correlations: Float64Array): Vector {
    return this.transform((mode) => {
      let sum = 0
      forEachSine(mode, correlations.length, (index, ratio) => (sum += ratio * correlations[index]))
      return sum
    })
  }

  /** The state Cₙ = rⁿ, for all n. */
  encodePowers(r: number): Vector {
    const gap = 1 - Math.abs(r)
    return this.transform(({ q, side }) => {
      const half = side * r > 0 ? sin(q / 2) : cos(q / 2)
      return r / (gap * gap + 4 * Math.abs(r) * half * half)
    })
  }

  decode(y: Vector, count: number): Float64Array {
    const correlations = new Float64Array(count)
    this.modes.forEach((mode, k) =>
      forEachSine(mode, count, (index, ratio) => (correlations[index] += ratio * y.values[HEAD + k])),
    )
    return correlations
  }

  readNearest(y: Vector, out: Nearest): void {
    this.space.routines.sumModes(
      this.nearest.address,
      correlationsAddress(y),
      this.neighbours.address,
      this.size,
    )
    out.c1 = this.nearest.values[0]
    out.c2 = this.nearest.values[1]
  }

  drift(y: Vector, gain: number, loss: number, out: Vector): void {
    const { source, neighbours, size } = this
    this.space.routines.driftModes(
      correlationsAddress(out),
      correlationsAddress(y),
      correlationsAddress(source),
      neighbours.address,
      size,
      gain,
      loss,
    )
  }

  factor(pivots: Complex, gain: number, re: number, im: number): void {
    const { neighbours, size } = this
    this.space.routines.factorModes(
      pivots[0].address,
      pivots[1].address,
      neighbours.address,
      size,
      gain,
      re,
      im,
    )
  }

  solve(pivots: Complex, _gain: number, re: Vector, im: Vector): void {
    this.space.routines.solveModes(
      correlationsAddress(re),
      correlationsAddress(im),
      pivots[0].address,
      pivots[1].address,
      this.size,
    )
  }

  /** The state whose Ĉ(q)/sin q is given. */
  private transform(reduced: (mode: Mode) => number): Vector {
    const y = this.space.vector()
    this.modes.forEach(
      (mode, k) => (y.values[HEAD + k] = mode.weight * sin(mode.q) * sin(mode.q) * reduced(mode)),
    )
    return y
  }
}
