import type { Point } from '../experiment/point'
import { sampleTime } from '../experiment/samples'
import type { ColumnName } from '../model/observables'
import { matrix, rowOf, type Columns, type Profile, type Series } from '../result'

export type Sample = Partial<Record<ColumnName, number>>

/** What saving a sample costs, in correlations taken through a step. */
export const SAMPLE_WORK = 10

/** Collects what a method gives at the sample times. */
export class Recording {
  readonly columns: Columns
  profile?: Profile
  /** The number of the next sample, and its time, which is infinite once the solution has ended. */
  next = 0
  due = 0

  /** The samples of an `earlier`, unfinished series stay until they are computed again. */
  constructor(
    private readonly point: Point,
    earlier?: Pick<Series, 'columns' | 'profile'>,
  ) {
    this.columns = structuredClone(earlier?.columns) ?? {}
    this.profile = structuredClone(earlier?.profile)
  }

  /** `correlations` gives C₁ … C_count, and is called only at the times of the profile. */
  save(values: Sample, correlations?: (count: number) => Float64Array): void {
    const { point, next } = this
    for (const name in values) {
      const column = (this.columns[name as ColumnName] ??= new Float64Array(point.samples).fill(NaN))
      column[next] = values[name as ColumnName] as number
    }
    if (correlations && point.profileSamples.length > 0) this.saveProfile(correlations)
    this.skipTo(next + 1)
  }

  skipTo(sample: number): void {
    this.next = sample
    this.due = sample < this.point.samples ? sampleTime(this.point, sample) : Infinity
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
