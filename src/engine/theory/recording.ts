import type { Point } from '../experiment/point'
import { sampleTime } from '../experiment/samples'
import { periodClock, PeriodGatherer } from '../measure/periods/gatherer'
import type { ColumnName } from '../model/observables'
import { matrix, rowOf, type Columns, type Profile, type Series } from '../result'

export type Sample = Partial<Record<ColumnName, number>>

/** What saving a sample costs, in correlations taken through a step. */
export const SAMPLE_WORK = 10

/** Collects what a method gives at the sample times, and at the ticks of a periodic force. */
export class Recording {
  readonly columns: Columns
  profile?: Profile
  /** The numbers of the next sample and of the next tick, and the time of the earlier: infinite once the solution has ended. */
  next = 0
  tick = 0
  due = 0
  private gatherer?: PeriodGatherer

  /** The samples of an `earlier`, unfinished series stay until they are computed again. */
  constructor(
    private readonly point: Point,
    private readonly earlier?: Pick<Series, 'columns' | 'profile' | 'periods'>,
  ) {
    this.columns = structuredClone(earlier?.columns) ?? {}
    this.profile = structuredClone(earlier?.profile)
    const clock = periodClock(point)
    this.gatherer = clock && new PeriodGatherer(clock)
  }

  get periods(): Series['periods'] {
    const { gatherer } = this
    return (
      gatherer && { edges: gatherer.clock.edges, ticks: gatherer.clock.ticks, sums: gatherer.state.slice() }
    )
  }

  /** Goes on from a checkpoint of the earlier series. If that gathered no periods, none are gathered now. */
  resume(sample: number, tick = 0): void {
    const sums = this.earlier?.periods?.sums
    if (sums) this.gatherer?.state.set(sums)
    else this.gatherer = undefined
    this.tick = tick
    this.skipTo(sample)
  }

  /** `correlations` gives C₁ … C_count, and is called only at the times of the profile. */
  save(values: Sample, correlations?: (count: number) => Float64Array): void {
    const { point, next, gatherer } = this
    if (gatherer?.clock.timeOf(this.tick) === this.due) {
      const { x = NaN, c1 = NaN, work = 0 } = values
      gatherer.tick(this.tick++, Float64Array.of(x, c1, work), 0, 1)
      if (this.due < sampleTime(point, next)) return this.skipTo(next)
    }
    for (const name in values) {
      const column = (this.columns[name as ColumnName] ??= new Float64Array(point.samples).fill(NaN))
      column[next] = values[name as ColumnName] as number
    }
    if (correlations && point.profileSamples.length > 0) this.saveProfile(correlations)
    this.skipTo(next + 1)
  }

  skipTo(sample: number): void {
    this.next = sample
    const tick = this.gatherer?.clock.timeOf(this.tick) ?? Infinity
    this.due = sample < this.point.samples ? Math.min(sampleTime(this.point, sample), tick) : Infinity
  }

  private saveProfile(correlations: (count: number) => Float64Array): void {
    const { profileSamples, profileLength } = this.point
    this.profile ??= {
      t: Float64Array.from(profileSamples, (sample) => sampleTime(this.point, sample)),
      c: matrix(profileSamples.length, profileLength, NaN),
    }
    const row = profileSamples.indexOf(this.next)
    if (row >= 0) rowOf(this.profile.c, row).set(correlations(profileLength))
  }
}
