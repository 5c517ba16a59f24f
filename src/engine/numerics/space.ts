import { growTo } from '../thread-memory'
import { routines } from './routines'

/** Doubles in the routines' memory. */
export interface Vector {
  address: number
  values: Float64Array
}

export interface Weights extends Vector {
  count: number
}

/** More than the two steppers and a system take between them. */
const MOST_VECTORS = 80
const TABLE_BYTES = 16384

/** Vectors of one length, and their sums. Spaces share the routines' memory: making one ends the last. */
export class Space {
  readonly routines = routines()
  readonly length: number
  readonly zero: Vector
  private free = this.routines.firstFreeByte()

  /** Vectors are padded with zeros to fill the routines' strides. */
  constructor(leastLength: number) {
    this.length = 8 * Math.ceil(leastLength / 8)
    growTo(this.routines.memory, this.free + TABLE_BYTES + 8 * this.length * MOST_VECTORS)
    this.zero = this.vector()
  }

  vector(length = this.length): Vector {
    const address = this.free
    this.free += 64 * Math.ceil(length / 8)
    return { address, values: new Float64Array(this.routines.memory.buffer, address, length).fill(0) }
  }

  /** Vectors that lie one after another, as `combine` needs them. */
  rows(count: number): Vector[] {
    return Array.from({ length: count }, () => this.vector())
  }

  weights(values: number[]): Weights {
    const vector = this.vector(values.length)
    vector.values.set(values)
    return { address: vector.address, values: vector.values, count: values.length }
  }

  /** out = base + scale Σ weights[j] rows[j], for the rows from `first` on. Returns the 1-norm of the change. */
  combine(out: Vector, base: Vector, scale: number, weights: Weights, first: Vector): number {
    const { address, count } = weights
    return this.routines.combine(
      out.address,
      base.address,
      scale,
      address,
      count,
      first.address,
      8 * this.length,
      8 * this.length,
    )
  }

  norm(vector: Vector): number {
    return this.routines.norm(vector.address, 8 * this.length)
  }
}

/** A stretch of a vector, whose ends are multiples of 8, and how much it counts in a norm. */
export interface Part {
  from: number
  to: number
  weight: number
}

/** For vectors whose parts differ in size by so much that one norm would see only the largest. */
export class WeightedSpace extends Space {
  /** The parts follow one another from 0. Their weights may be changed at any time. */
  constructor(readonly parts: Part[]) {
    super(parts[parts.length - 1].to)
  }

  override combine(out: Vector, base: Vector, scale: number, weights: Weights, first: Vector): number {
    let norm = 0
    for (const { from, to, weight } of this.parts) {
      const at = 8 * from
      norm +=
        weight *
        this.routines.combine(
          out.address + at,
          base.address + at,
          scale,
          weights.address,
          weights.count,
          first.address + at,
          8 * this.length,
          8 * (to - from),
        )
    }
    return norm
  }

  override norm(vector: Vector): number {
    return this.parts.reduce((sum, part) => sum + part.weight * this.normOf(part, vector), 0)
  }

  /** Without its weight. */
  normOf({ from, to }: Part, vector: Vector): number {
    return this.routines.norm(vector.address + 8 * from, 8 * (to - from))
  }
}
