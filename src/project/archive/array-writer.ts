import type { Project } from '../../engine/result'
import { bytesOf, describeNpy, npyHeader, toNpy, type Npy, type Numbers, type StoredArray } from './npy'
import type { Member } from './zip-writer'

/**
 * In a sweep of many short series each array is stacked over the points, into one entry, which is far quicker to read.
 * Scripts may also name it under its point, so a copy is written there.
 */
const STACKED = { pointsAbove: 1000, mostSamples: 128 }

/** A simulation's dozen sums share an entry too, unless they are long enough not to notice. */
const MOST_STACKED_SUM = 2 ** 14

const IN_POINT = /^(experiments\/\d+\/points\/)(\d+)(\/.*)$/
const SUMS = '/checkpoint/sums'

/** Arrays of one type and shape, stored as one with a further dimension. */
interface Stack {
  model: Npy
  /** In a sweep there is one for each point, which may lack the array. */
  rows: (Numbers | undefined)[]
  deflate: boolean
}

function alike(a: Npy, b: Npy): boolean {
  const sameShape = a.shape.length === b.shape.length && a.shape.every((extent, i) => extent === b.shape[i])
  return sameShape && a.data.constructor === b.data.constructor
}

function* stackParts({ model: { shape, data }, rows }: Stack): Generator<Uint8Array> {
  let blank: Numbers | undefined
  yield npyHeader(describeNpy({ shape: [rows.length, ...shape], data }))
  for (const row of rows) yield bytesOf(row ?? (blank ??= data.map(() => NaN)))
}

/** Whether a copy is long enough to be worth deflating, and is mostly zeros. */
function isSparse({ data }: Npy): boolean {
  let zeros = 0
  for (let i = 0; i < data.length; i++) if (data[i] === 0) zeros++
  return zeros > Math.max(256, data.length / 2)
}

/** Gives each array of a project its place in the ZIP. */
export class ArrayWriter {
  private readonly entries = new Map<string, Npy | Stack>()
  /** The folders of the sweeps that are stacked, with their numbers of points. */
  private readonly sweeps = new Map<string, number>()

  private readonly copies: [name: string, npy: Npy][] = []

  constructor(
    { experiments }: Project,
    private readonly withCopies: boolean,
  ) {
    experiments.forEach(({ result }, index) => {
      if (!result || result.points.length <= STACKED.pointsAbove) return
      if (result.points.some(({ t }) => t.length > STACKED.mostSamples)) return
      this.sweeps.set(`experiments/${index}/points/`, result.points.length)
    })
  }

  /** Returns the JSON that stands for the array. */
  add(name: string, array: StoredArray): string {
    const npy = toNpy(array)
    const [own, stacked] = [`"$array": "${name}"`, this.stackInSweep(name, npy) ?? this.stackSum(name, npy)]
    if (!stacked) this.entries.set(name, npy)
    else if (!this.withCopies || name.includes('/checkpoint/')) return `{${stacked}}`
    else this.copies.push([name, npy])
    return stacked ? `{${own}, ${stacked}}` : `{${own}}`
  }

  *members(): Generator<Member> {
    const headers = new Map<string, Buffer>()
    const partsOf = (npy: Npy) => {
      const description = describeNpy(npy)
      const header = headers.get(description) ?? npyHeader(description)
      headers.set(description, header)
      return [header, bytesOf(npy.data)]
    }
    for (const [name, entry] of this.entries) {
      if ('rows' in entry) yield { name: `${name}.npy`, parts: stackParts(entry), deflate: entry.deflate }
      else yield { name: `${name}.npy`, parts: partsOf(entry) }
    }
    for (const [name, npy] of this.copies)
      yield { name: `${name}.npy`, parts: partsOf(npy), deflate: isSparse(npy) }
  }

  private stackInSweep(name: string, npy: Npy): string | undefined {
    const match = this.sweeps.size > 0 && IN_POINT.exec(name)
    const points = match && this.sweeps.get(match[1])
    if (!points) return undefined
    // These repeat their times and hold many zeros. Other arrays hardly compress, and a checkpoint must be quick.
    const empty = () => ({ model: npy, rows: new Array(points), deflate: true })
    return this.stack(`${match[1]}all${match[3]}`, npy, empty, Number(match[2]))
  }

  private stackSum(name: string, npy: Npy): string | undefined {
    const folder = name.slice(0, name.lastIndexOf('/'))
    if (!folder.endsWith(SUMS) || npy.data.length > MOST_STACKED_SUM) return undefined
    return this.stack(folder, npy, () => ({ model: npy, rows: [], deflate: false }))
  }

  /** Puts an array in a row of a stack, or else after the last, provided that it is like the others there. */
  private stack(name: string, npy: Npy, empty: () => Stack, row?: number): string | undefined {
    const stack = (this.entries.get(name) as Stack | undefined) ?? empty()
    if (!alike(stack.model, npy)) return undefined
    row ??= stack.rows.length
    stack.rows[row] = npy.data
    this.entries.set(name, stack)
    return `"$stack": "${name}", "row": ${row}`
  }
}
