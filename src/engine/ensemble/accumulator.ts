import type { Point } from '../experiment/point'
import { MEASURED } from '../model/observables'
import { GroupSums } from './group-sums'
import { axesOf, LANE_FOURTH, laneSquare, pathNames, productsIn, profileSumNames, sumNames } from './moments'
import type { Records, Unit } from './records'
import { SumBuffer, type Allocate, type SumLoops } from './sum-buffer'

/** The most samples, or values of one profile, that are added at once. */
export const BLOCK = 1024

/** Adds units to the sums and to their groups, a block of samples at a time. The records get them on `flush`. */
export class Accumulator {
  /** The block to be added, for each name of a unit's path. */
  readonly block: Record<string, Float64Array>
  readonly correlations: Float64Array
  private readonly sums: SumBuffer
  private readonly profileSums: SumBuffer
  private readonly groups: GroupSums
  /** The observables that are recorded, with the addresses of their blocks. */
  private readonly measured
  private readonly subtractOffsets: (count: number) => void

  constructor(
    private readonly point: Point,
    batched: boolean,
    private readonly loops: SumLoops,
    allocate: Allocate,
  ) {
    const array = () => allocate(BLOCK + 2)
    const block = (this.block = Object.fromEntries(pathNames(point, batched).map((name) => [name, array()])))
    const [ones, offsets, c] = [array().fill(1), array(), (this.correlations = array())]
    const factors: Record<string, Float64Array> = { ...block, offset: offsets }
    const terms = [
      ...Object.entries(factors).map(([name, a]) => ({ name, a, b: ones })),
      ...productsIn(point).map(({ name, a, b }) => ({ name, a: factors[a], b: factors[b] })),
    ]
    const profileTerms = [
      { name: 'c', a: c, b: ones },
      { name: 'c_c', a: c, b: c },
    ]
    const entries = point.profileSamples.length * point.profileLength
    this.sums = new SumBuffer(loops, allocate, sumNames(point, batched), terms, point.samples)
    this.profileSums = new SumBuffer(loops, allocate, profileSumNames(point), profileTerms, entries)
    this.groups = new GroupSums(point, block, loops, allocate)

    const axes = axesOf(point)
    const addressOf = (name: string) => block[name]?.byteOffset ?? 0
    this.measured = MEASURED.map((name, index) => ({
      index,
      means: addressOf(name),
      squares: addressOf(laneSquare(name)),
      fourths: name === 'x' ? addressOf(LANE_FOURTH) : 0,
      ...axes[name],
    })).filter(({ means }) => means > 0)
    const [out, x, c1] = [offsets, block.x, block.c1].map(({ byteOffset }) => byteOffset)
    this.subtractOffsets = (count) => loops.subtractScaled(out, x, c1, 1 / axes.x.scale, count)
  }

  /** Fills the block from a kernel's samples: for each observable of MEASURED, the address of the first. */
  average(addressOf: (observable: number) => number, lanes: number, count: number): void {
    for (const { index, means, squares, fourths, origin, scale } of this.measured) {
      const samples = addressOf(index)
      this.loops.average(means, squares, samples, lanes, count, origin, 1 / scale)
      if (fourths) this.loops.averageFourth(fourths, samples, lanes, count)
    }
  }

  /** Adds the block as a unit's samples from `from` on. A negative number of lanes takes them out again. */
  addSamples({ sums, touched }: Records, unit: Unit, from: number, count: number): void {
    this.subtractOffsets(count)
    this.sums.add(sums, from, count, unit.lanes)
    touched[0] = Math.min(touched[0], from)
    touched[1] = Math.max(touched[1], from + count)
    this.groups.add(unit, from, count)
  }

  /** Adds `correlations` as a unit's profile at one of its times. */
  addProfile({ profileSums = {} }: Records, row: number, lanes: number): void {
    const { profileLength } = this.point
    this.profileSums.add(profileSums, row * profileLength, profileLength, lanes)
  }

  flush({ sums, profileSums = {}, groups }: Records): void {
    this.sums.flush(sums)
    this.profileSums.flush(profileSums)
    this.groups.flush(groups)
  }
}
