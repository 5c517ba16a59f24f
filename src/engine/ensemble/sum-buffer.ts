import type { Sums } from '../result'
import { MAGNIFIED, restOf } from './precise-sums'
import { carry } from './sums'

/** The loops of stochastic/assembly/sums.ts. Arrays are given by their addresses. */
export interface SumLoops {
  addProducts(coarse: number, fine: number, a: number, b: number, weight: number, count: number): void
  addRests(
    coarse: number,
    fine: number,
    a: number,
    b: number,
    weight: number,
    count: number,
    magnified: number,
  ): void
  average(
    means: number,
    squares: number,
    samples: number,
    lanes: number,
    count: number,
    origin: number,
    shrink: number,
  ): void
  subtractScaled(out: number, a: number, b: number, factor: number, count: number): void
  averageFourth(means: number, samples: number, lanes: number, count: number): void
  addToGroup(
    sums: number,
    tableBytes: number,
    tables: number,
    values: number,
    laneSquares: number,
    laneFourths: number,
    stride: number,
    count: number,
    weight: number,
    origin: number,
    scale: number,
    grid: number,
    fourthGrid: number,
  ): void
}

/** Gives zeros in the memory that the loops work on. */
export type Allocate = (length: number) => Float64Array

/** One sum, and the arrays whose products it adds up. The first must end with a 0. */
export interface Term {
  name: string
  a: Float64Array
  b: Float64Array
}

/** Longer tables are taken a stretch at a time, so that memory does not grow with them. */
const MOST_ENTRIES = 65_536
/** The fine part of a sum stays exact for this many terms. */
const MOST_TERMS = 256

/** Gathers terms for a stretch of the entries of some sums, in the loops' memory, until they are flushed. */
export class SumBuffer {
  /** With the addresses of their arrays. */
  private readonly rows
  /** By how much the counts of trajectories and of units rise from one entry to the next. */
  private readonly rises: Record<string, Float64Array>
  private readonly length: number
  /** The entry in the first place, and the entry past the last that has been added to. */
  private first = 0
  private end = 0
  /** How often the entries have been gone through again, and where the last addition ended. */
  private passes = 0
  private at = 0

  /** `names` are the sums to keep: those of the terms, and for precise sums the rests of their products. */
  constructor(
    private readonly loops: SumLoops,
    allocate: Allocate,
    names: string[],
    terms: Term[],
    entries: number,
  ) {
    this.length = Math.min(entries, MOST_ENTRIES)
    this.rises = { trajectories: new Float64Array(this.length + 1), units: new Float64Array(this.length + 1) }
    this.rows = terms
      .flatMap((term) => [
        { ...term, isRest: false },
        { ...term, name: restOf(term.name), isRest: true },
      ])
      .filter(({ name }) => names.includes(name))
      .map(({ name, a, b, isRest }) => {
        const words = [allocate(this.length + 1), allocate(this.length + 1)]
        const [coarse, fine] = words.map(({ byteOffset }) => byteOffset)
        return { name, isRest, words, coarse, fine, a: a.byteOffset, b: b.byteOffset }
      })
  }

  /** Adds what the terms' arrays now hold to `count` entries. A negative weight takes it out. */
  add(sums: Sums, entry: number, count: number, weight: number): void {
    const outside = entry < this.first || entry + count > this.first + this.length
    if (outside || (entry < this.at && ++this.passes === MOST_TERMS)) this.flush(sums)
    if (outside) this.first = this.end = entry
    this.at = entry + count
    this.end = Math.max(this.end, this.at)
    const { trajectories, units } = this.rises
    const place = entry - this.first
    trajectories[place] += weight
    trajectories[place + count] -= weight
    units[place] += Math.sign(weight)
    units[place + count] -= Math.sign(weight)
    const offset = 8 * place
    for (const { coarse, fine, a, b, isRest } of this.rows) {
      if (isRest) this.loops.addRests(coarse + offset, fine + offset, a, b, weight, count, MAGNIFIED)
      else this.loops.addProducts(coarse + offset, fine + offset, a, b, weight, count)
    }
  }

  flush(sums: Sums): void {
    const { first, end } = this
    for (const [name, rises] of Object.entries(this.rises)) {
      const sum = sums[name]
      for (let i = first, count = 0; sum && i < end; i++) sum[2 * i] += count += rises[i - first]
      rises.fill(0, 0, end - first + 1)
    }
    for (const {
      name,
      words: [coarse, fine],
    } of this.rows) {
      const sum = sums[name]
      for (let i = first; sum && i < end; i++) {
        sum[2 * i] += coarse[i - first]
        sum[2 * i + 1] += fine[i - first]
      }
      coarse.fill(0, 0, end - first)
      fine.fill(0, 0, end - first)
    }
    carry(sums, first, end)
    this.end = first
    this.passes = 0
  }
}
