import type { Point } from '../experiment/point'
import type { Ensemble, Ledger, Provenance, Series, Shard } from '../result'
import type { Assignment, Report } from './driver'
import { KERNELS } from './kernels'
import { columnsOf, profileOf } from './moments'
import { countUnits, firstTrajectory, planOf, type Plan } from './plan'
import { gapsIn, sizeOf, withRange, type Range } from './ranges'
import { stepNote } from './step'
import { absorb, emptyTally, timesOf, type Tally } from './tally'

/** A shard's share of the units. Shares rotate from point to point, so that single chains spread out. */
function shareOf(units: number, point: Point, shard?: Shard): Range {
  if (!shard) return [0, units]
  const { index, count } = shard
  const turn = (index - 1 + count - (point.index % count)) % count
  return [Math.ceil((units * turn) / count), Math.ceil((units * (turn + 1)) / count)]
}

/** The standing of one point's simulation: what is tallied, and what is still to do. */
export class Account {
  readonly plan: Plan
  readonly share: Range
  private done: Range[] = []
  private readonly partial = new Map<number, number>()
  private allocated?: Tally

  /** `earlier` is this point's ensemble at its size or a smaller one. It is taken over if its plan holds. */
  constructor(
    readonly point: Point,
    earlier?: Ensemble,
    shard?: Shard,
  ) {
    const fresh = planOf(point)
    const ledger = earlier?.ledger
    const holds = ledger?.algorithm === fresh.algorithm && ledger.step === fresh.step
    this.plan = holds ? planOf(point, ledger) : fresh
    this.share = shareOf(countUnits(this.plan), point, shard)
    if (earlier && holds) this.include(earlier)
  }

  /** Adds an ensemble of the same plan that has none of this one's work. */
  include({ ledger, ...records }: Ensemble): void {
    if (!ledger) throw new Error('An ensemble without its ledger cannot be added to.')
    const { sums, profileSums, done, partial } = ledger
    absorb(this.tally, { ...records, sums, profileSums, first: 0, touched: [0, sums.rows] })
    this.done = done.reduce(withRange, this.done)
    for (const [unit, samples] of partial) this.partial.set(unit, samples)
  }

  receive(assignment: Assignment, { tally, unit, tallied }: Report): void {
    absorb(this.tally, tally)
    this.done = withRange(this.done, [assignment.units[0], unit])
    this.partial.delete(assignment.units[0])
    for (const key of this.partial.keys())
      if (key > assignment.units[0] && key < unit) this.partial.delete(key)
    if (tallied > 0) this.partial.set(unit, tallied)
  }

  /** The units of this share that are neither finished nor in `taken`. */
  remaining(taken: Range[] = []): Range[] {
    return gapsIn(this.share, taken.reduce(withRange, this.done))
  }

  /** Up to `most` of the remaining units. Only the first of them can have been begun. */
  assign(most: number, taken: Range[] = []): Assignment | undefined {
    const [range] = this.remaining(taken)
    if (!range) return undefined
    const from = range[0]
    const begun = [...this.partial.keys()].filter((unit) => unit > from)
    const units: Range = [from, Math.min(range[1], from + most, ...begun)]
    return { point: this.point, plan: this.plan, units, tallied: this.partial.get(from) ?? 0 }
  }

  /** The share of each begun unit's samples that is tallied. */
  begun(): [unit: number, fraction: number][] {
    return [...this.partial].map(([unit, samples]) => [unit, (samples - 1) / (this.point.samples - 1)])
  }

  trajectoriesIn(ranges: Range[]): number {
    return sizeOf(
      ranges.map(([from, to]) => [firstTrajectory(this.plan, from), firstTrajectory(this.plan, to)]),
    )
  }

  isFinished(unit: number): boolean {
    return this.done.some(([from, to]) => from <= unit && unit < to)
  }

  get isBlank(): boolean {
    return this.allocated === undefined
  }

  /** The series as it stands. It shares the account's arrays, which change as reports come in. */
  series(): Series & { ensemble: Ensemble } {
    const { point, plan } = this
    const { first, touched, sums, profileSums, ...records } = this.tally
    const partial = [...this.partial].sort(([a], [b]) => a - b)
    const ledger: Ledger = { ...plan, done: this.done, partial, sums, ...(profileSums && { profileSums }) }
    const independent = KERNELS[plan.algorithm].lanes === 1
    return {
      method: 'stochastic',
      state: this.remaining().length === 0 ? 'complete' : 'partial',
      columns: columnsOf(point, sums),
      notes: this.notes(),
      provenance: this.provenance(),
      ...(profileSums && {
        profile: profileOf(timesOf(point, point.profileSamples), point.profileLength, profileSums),
      }),
      ensemble: { finished: this.trajectoriesIn(this.done), independent, ...records, ledger },
    }
  }

  private get tally(): Tally {
    return (this.allocated ??= emptyTally(this.point))
  }

  private notes(): string[] {
    const note = KERNELS[this.plan.algorithm].stepped && stepNote(this.point, this.plan.step)
    return note ? [note] : []
  }

  private provenance(): Provenance {
    const { algorithm, step } = this.plan
    const { stepped, lanes } = KERNELS[algorithm]
    const interval = this.point.end / (this.point.samples - 1)
    return {
      algorithm,
      ...(stepped && { step: interval / Math.max(1, Math.ceil(interval / step - 1e-9)) }),
      ...(lanes > 1 && { batches: countUnits(this.plan) }),
      generator: 'xoshiro128++ keyed by Philox4x32-10',
    }
  }
}
