import type { Point } from '../experiment/point'
import { MEASURED } from '../model/observables'
import { GROUPS, layoutOf, type Layout } from './layout'
import { axesOf, laneSquare, pathNames, productsIn, profileSumNames, sumNames, type Axes } from './moments'
import { stateNames, type Records, type Unit } from './records'
import { SumBuffer, type Allocate, type SumLoops } from './sum-buffer'

/** The most samples, or values of one profile, that are added at once. */
export const BLOCK = 1024

/** Adds units to the sums and to their groups, a block of samples at a time. The records get them on `flush`. */
export class Accumulator {
  /** The block to be added, for each name of a unit's path. */
  readonly block: Record<string, Float64Array>
  readonly correlations: Float64Array
  private readonly offsets: Float64Array
  private readonly sums: SumBuffer
  private readonly profileSums: SumBuffer
  private readonly groups
  private readonly axes: Axes
  private readonly layout: Layout

  constructor(
    private readonly point: Point,
    batched: boolean,
    private readonly loops: SumLoops,
    allocate: Allocate,
  ) {
    const array = () => allocate(BLOCK + 2)
    const block = (this.block = Object.fromEntries(pathNames(point, batched).map((name) => [name, array()])))
    const [ones, offsets, c] = [array().fill(1), (this.offsets = array()), (this.correlations = array())]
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
    this.axes = axesOf(point)
    this.layout = layoutOf(point)
    this.groups = [
      { name: 'count' as const, values: ones, origin: 0, scale: 1 },
      ...stateNames(point).map((name) => ({ name, values: block[name], ...this.axes[name] })),
    ].map((one) => ({ ...one, sums: allocate(GROUPS * this.layout.groups.count + 1) }))
  }

  /** Fills the block from a kernel's samples: for each observable of MEASURED, the address of the first. */
  average(addressOf: (observable: number) => number, lanes: number, count: number): void {
    MEASURED.forEach((name, index) => {
      if (!this.block[name]) return
      const { origin, scale } = this.axes[name]
      const squares = this.block[LANE_SQUARES[index]]?.byteOffset ?? 0
      this.loops.average(
        this.block[name].byteOffset,
        squares,
        addressOf(index),
        lanes,
        count,
        origin,
        1 / scale,
      )
    })
  }

  /** Adds the block as a unit's samples from `from` on. A negative number of lanes takes them out again. */
  addSamples({ sums, touched }: Records, { index, lanes }: Unit, from: number, count: number): void {
    const { loops, block, layout } = this
    loops.subtractScaled(
      this.offsets.byteOffset,
      block.x.byteOffset,
      block.c1.byteOffset,
      1 / this.axes.x.scale,
      count,
    )
    this.sums.add(sums, from, count, lanes)
    touched[0] = Math.min(touched[0], from)
    touched[1] = Math.max(touched[1], from + count)

    const { count: columns, stride, last } = layout.groups
    const earliest = last - (columns - 1) * stride
    const start = Math.max(0, Math.ceil((from - earliest) / stride))
    const end = Math.max(0, Math.ceil((from + count - earliest) / stride))
    for (const { sums, values, origin, scale } of this.groups) {
      const into = sums.byteOffset + 8 * ((index % GROUPS) * columns + start)
      const first = values.byteOffset + 8 * (earliest + start * stride - from)
      loops.addOnGrid(into, first, stride, end - start, lanes, origin, scale, scale * layout.groupGrid)
    }
  }

  /** Adds `correlations` as a unit's profile at one of its times. */
  addProfile({ profileSums = {} }: Records, row: number, lanes: number): void {
    const { profileLength } = this.point
    this.profileSums.add(profileSums, row * profileLength, profileLength, lanes)
  }

  flush({ sums, profileSums = {}, groups }: Records): void {
    this.sums.flush(sums)
    this.profileSums.flush(profileSums)
    for (const { name, sums } of this.groups) {
      const data = groups[name]?.data ?? []
      for (let i = 0; i < data.length; i++) data[i] += sums[i]
      sums.fill(0)
    }
  }
}

const LANE_SQUARES = MEASURED.map(laneSquare)
