import { columnsOf, profileOf } from '../ensemble/moments'
import { groupsWithPowers } from '../ensemble/powers'
import { gapsIn, sizeOf, withRange, type Range } from '../ensemble/ranges'
import { addRecords, copyKnown, emptyRecords, timesOf, type Records } from '../ensemble/records'
import { addUnit, totalsOf } from '../ensemble/totals'
import type { Point } from '../experiment/point'
import { longestGap, sampleTime } from '../experiment/samples'
import { GATHERED, type GatheredTotals } from '../measure/gathered'
import { asSimulated } from '../measure/switching/shots'
import { SIMULATION } from '../model/methods'
import type { BegunUnit, Ensemble, Provenance, Series, Shard } from '../result'
import { threadMemory } from '../thread-memory'
import type { Assignment, Report } from './driver'
import { KERNELS } from './kernels'
import {
  continuedPlan,
  countUnits,
  firstTrajectory,
  isBatched,
  leastSize,
  planOf,
  sizeWith,
  unitAt,
  type KnownPlan,
} from './plan'
import { recorderOf } from './view'
import { openKernel } from './wasm'

/** A shard's share of the units. Shares rotate from point to point, so that single chains spread out. */
function shareOf(units: number, point: Point, shard?: Shard): Range {
  if (!shard) return [0, units]
  const { index, count } = shard
  const turn = (index - 1 + count - (point.index % count)) % count
  return [Math.ceil((units * turn) / count), Math.ceil((units * (turn + 1)) / count)]
}

/** One point's simulation: what is recorded of it, and what is still to do. */
export class Simulation {
  readonly method = SIMULATION
  plan: KnownPlan
  private done: Range[] = []
  private readonly begun = new Map<number, BegunUnit>()
  private allocated?: Records
  private failure?: string
  private cached?: { whole: Series; live: Series }

  /**
   * `earlier` is this point's ensemble at any size. If it has finished trajectories beyond this one, it is no use.
   * `began` is the version that began the run.
   */
  constructor(
    readonly point: Point,
    earlier?: Ensemble,
    private readonly shard?: Shard,
    began?: string,
  ) {
    this.plan = planOf(point, began)
    if (!earlier?.checkpoint) return
    this.plan = continuedPlan(point, earlier.checkpoint.plan)
    if (leastSize(earlier.checkpoint) <= point.trajectories) this.include(earlier)
  }

  get share(): Range {
    return shareOf(countUnits(this.plan), this.point, this.shard)
  }

  /** Whether there is work left that can be done. */
  get isOpen(): boolean {
    return this.failure === undefined && this.remaining().length > 0
  }

  /** Adds an ensemble that has none of this one's work. The first sets the plan, which later ones must share. */
  include(ensemble: Ensemble): void {
    const { checkpoint } = ensemble
    if (!checkpoint) throw new Error('An ensemble without its checkpoint cannot be added to.')
    if (!this.allocated) this.plan = continuedPlan(this.point, checkpoint.plan)
    const { point, plan } = this
    const { sums, profileSums, totals, done, begun } = checkpoint
    const revisions = checkpoint.plan.revisions
    const sameKernel = revisions.at(-1) === plan.revisions.at(-1)
    const groups = groupsWithPowers(point, ensemble)
    addRecords(this.records, {
      ...ensemble,
      groups,
      sums,
      profileSums,
      totals,
      first: 0,
      touched: [0, point.samples],
    })
    this.done = done.reduce(withRange, this.done)
    plan.revisions = [...revisions.filter((one) => !plan.revisions.includes(one)), ...plan.revisions]
    const before = { ...plan, rounds: checkpoint.plan.rounds }
    let recorder
    for (const one of begun) {
      // Another revision would compute another trajectory from the same seed, which must not go on from this one.
      if (sameKernel && sizeWith(before, one.unit) <= point.trajectories)
        this.begun.set(one.unit, structuredClone(one))
      else
        (recorder ??= recorderOf(openKernel(plan.algorithm, threadMemory()), point, plan)).remove(
          this.records,
          unitAt(before, one.unit),
          one,
        )
    }
    this.cached = undefined
  }

  receive(assignment: Assignment, { records, unit, recorded, path, profile, gathered }: Report): void {
    addRecords(this.records, records)
    this.done = withRange(this.done, [assignment.units[0], unit])
    for (const key of this.begun.keys()) if (key >= assignment.units[0] && key < unit) this.begun.delete(key)
    this.cached = undefined
    if (recorded === 0) return
    const blank = Object.keys(path).map((name) => [name, new Float64Array(this.point.samples)])
    const begun: BegunUnit = this.begun.get(unit) ?? {
      unit,
      samples: 0,
      path: Object.fromEntries(blank),
      profile,
    }
    for (const name in begun.path) begun.path[name].set(path[name] ?? [], begun.samples)
    if (begun.profile) copyKnown(begun.profile, profile, 0)
    // A unit that is being computed again may not have caught up yet.
    if (gathered && gathered.time >= (begun.gathered?.time ?? 0)) begun.gathered = gathered
    this.begun.set(unit, { ...begun, samples: recorded })
  }

  fail(error: string): void {
    this.failure = error
    this.cached = undefined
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
    const later = [...this.begun.keys()].filter((unit) => unit > from)
    const units: Range = [from, Math.min(range[1], from + most, ...later)]
    return { point: this.point, plan: this.plan, units, recorded: this.begun.get(from)?.samples ?? 0 }
  }

  /** The share of each begun unit's time that is recorded. */
  begunFractions(): [unit: number, fraction: number][] {
    return [...this.begun].map(([unit, { samples }]) => [
      unit,
      sampleTime(this.point, samples - 1) / this.point.end,
    ])
  }

  trajectoriesIn(ranges: Range[]): number {
    return sizeOf(
      ranges.map(([from, to]) => [firstTrajectory(this.plan, from), firstTrajectory(this.plan, to)]),
    )
  }

  isFinished(unit: number): boolean {
    return this.done.some(([from, to]) => from <= unit && unit < to)
  }

  /** The series as it stands, if it is begun. Its arrays change as reports come in. `live` has no checkpoint. */
  series(form: 'whole' | 'live' = 'whole'): Series | undefined {
    if (!this.allocated && this.failure === undefined) return undefined
    return (this.cached ??= this.describe())[form]
  }

  private get records(): Records {
    return (this.allocated ??= emptyRecords(this.point, isBatched(this.plan)))
  }

  private describe(): { whole: Series; live: Series } {
    const { point, plan, done, failure } = this
    const { first, touched, sums, profileSums, totals, ...rest } = this.records
    const warning = KERNELS[plan.algorithm].warning?.(asSimulated(point), plan)
    const ensemble = {
      finished: this.trajectoriesIn(done),
      independent: !isBatched(plan),
      ...rest,
      ...this.gathered(),
    }
    if (!KERNELS[plan.algorithm].realSpins) ensemble.strip.driven = true
    const live: Series = {
      method: this.method,
      state: failure !== undefined ? 'failed' : this.isOpen ? 'partial' : 'complete',
      ...(failure !== undefined && { error: failure }),
      columns: columnsOf(point, sums),
      notes: warning ? [warning.cause] : [],
      provenance: this.provenance(),
      ...(profileSums && {
        profile: profileOf(timesOf(point, point.profileSamples), point.profileLength, profileSums),
      }),
      ensemble: { ...ensemble, plan },
    }
    const begun = [...this.begun.values()].sort((a, b) => a.unit - b.unit)
    const checkpoint = {
      plan,
      done,
      begun,
      sums,
      ...(profileSums && { profileSums }),
      ...(totals && { totals }),
    }
    return { live, whole: { ...live, ensemble: { ...ensemble, checkpoint } } }
  }

  /** With what the units under way have gathered so far, so that one long trajectory shows it as it goes. */
  private gathered(): GatheredTotals {
    const { point, plan, begun } = this
    const totals = begun.size > 0 ? structuredClone(this.records.totals ?? {}) : (this.records.totals ?? {})
    for (const { unit, gathered } of begun.values()) addUnit(totals, unit, gathered?.tables ?? {}, GATHERED)
    const gathered = GATHERED.flatMap(([name, { about }]) => {
      const sums = totalsOf(totals, name)
      return sums ? [[name, { ...sums, ...about(point, plan) }]] : []
    })
    return Object.fromEntries(gathered)
  }

  private provenance(): Provenance {
    const { algorithm, revisions, step, settings } = this.plan
    const interval = longestGap(asSimulated(this.point))
    return {
      algorithm,
      kernel: revisions.map((revision) => `${algorithm}/${revision}`).join(', '),
      ...(step > 0 && { step: interval / Math.max(1, Math.ceil(interval / step - 1e-9)) }),
      ...(settings && { groups: settings.groups }),
      ...(isBatched(this.plan) && { batches: countUnits(this.plan) }),
      generator: 'xoshiro128++ keyed by Philox4x32-10',
    }
  }
}
