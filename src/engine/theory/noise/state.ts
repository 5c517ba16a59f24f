import { cos, sin } from '../../numerics/elementary'
import type { Part, Vector } from '../../numerics/space'
import { HEAD } from '../hierarchy/basis'
import { wavenumbers, type Grading } from '../hierarchy/wavenumbers'

export interface Group {
  cosine: number
  /** sin²(q/2) and cos²(q/2), which keep their digits near 0 and π. */
  fromZero: number
  fromPi: number
  /** Its weight times sin² q: the share of C₁ that it gains, for each unit of δγt, in a random chain. */
  source: number
}

/**
 * A state has five rows, each with x, v and the groups' shares of C₁. They are the mean as N → ∞, its shift times N,
 * the next correction to a typical deviation times N^(3/2), and N times the covariances with x and with v. The covariance
 * of x and v stands only in the first of those two.
 */
export const ROWS = { mean: 0, shift: 1, correction: 2, withX: 3, withV: 4 }

export type RowName = keyof typeof ROWS

const padded = (length: number) => 8 * Math.ceil(length / 8)

/** Where each number of a state lies. After the rows come the covariances of pairs of groups. */
export class StateLayout {
  readonly groups: Group[]
  readonly rowLength: number
  readonly pairsStart: number
  readonly length: number

  constructor(grading: Grading) {
    // Each q lies beside π − q, so that a state with x = 0 stays there to the last bit.
    this.groups = wavenumbers(grading).flatMap(({ q, weight }) => {
      const [near, far] = [sin(q / 2) * sin(q / 2), cos(q / 2) * cos(q / 2)]
      const source = 4 * weight * near * far
      return [
        { cosine: cos(q), fromZero: near, fromPi: far, source },
        { cosine: -cos(q), fromZero: far, fromPi: near, source },
      ]
    })
    this.rowLength = padded(HEAD + grading.count)
    this.pairsStart = 5 * this.rowLength
    this.length = this.pairsStart + padded((grading.count * (grading.count + 2)) / 2)
  }

  start(row: RowName): number {
    return ROWS[row] * this.rowLength
  }

  /** The rows from one to another. */
  part(first: RowName, last = first): Part {
    return { from: this.start(first), to: this.start(last) + this.rowLength, weight: 1 }
  }

  /** The pairs are stored as 2 × 2 blocks, row by row, up to the diagonal. */
  setPairs({ values }: Vector, covariance: (j: number, k: number) => number): void {
    for (let j = 0, at = this.pairsStart; j < this.groups.length; j += 2) {
      for (let k = 0; k <= j; k += 2, at += 4) {
        values.set(
          [covariance(j, k), covariance(j, k + 1), covariance(j + 1, k), covariance(j + 1, k + 1)],
          at,
        )
      }
    }
  }
}
