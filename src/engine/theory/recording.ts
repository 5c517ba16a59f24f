import { sampleTime, type Point } from '../experiment/point'
import { matrix, rowOf, type Columns, type Profile, type Provenance } from '../result'

export type Quantity = 'x' | 'v' | 'c1' | 'c2' | 'amplitude'

export type Sample = Partial<Record<Quantity, number>>

/** A few milliseconds, in units of one correlation through one step. */
const WORK_BETWEEN_REPORTS = 20_000
const SAMPLE_WORK = 10

/** Collects what a method gives at the sample times, and asks now and then whether to go on. */
export class Recording {
  readonly columns: Columns = {}
  readonly notes: string[] = []
  provenance: Provenance = {}
  profile?: Profile
  stopped = false
  /** The time of the next sample; infinite after the last. */
  due = 0
  private sample = 0
  private work = 0

  constructor(
    private readonly point: Point,
    private readonly keepGoing: (fraction: number) => boolean,
  ) {}

  /** `correlations` gives C₁ … C_count, and is called only at the times of the profile. */
  save(values: Sample, correlations?: (count: number) => Float64Array): void {
    const { point, sample } = this
    for (const name in values) {
      const column = (this.columns[name as Quantity] ??= new Float64Array(point.samples).fill(NaN))
      column[sample] = values[name as Quantity] as number
    }
    if (correlations && point.profileSamples.length > 0) this.saveProfile(correlations)
    this.spend(SAMPLE_WORK, this.due)
    this.due = ++this.sample < point.samples ? sampleTime(point, this.sample) : Infinity
  }

  /** Saves a closed form at every sample. */
  tabulate(solution: (t: number) => Sample): void {
    this.provenance = { algorithm: 'closed form' }
    while (this.due < Infinity && !this.stopped) this.save(solution(this.due))
  }

  spend(work: number, t: number): void {
    this.work += work
    if (this.work < WORK_BETWEEN_REPORTS || this.stopped) return
    this.work = 0
    this.stopped = !this.keepGoing(t / this.point.end)
  }

  private saveProfile(correlations: (count: number) => Float64Array): void {
    const { profileSamples, profileLength } = this.point
    this.profile ??= {
      t: Float64Array.from(profileSamples, (sample) => sampleTime(this.point, sample)),
      c: matrix(profileSamples.length, profileLength, NaN),
    }
    const row = profileSamples.indexOf(this.sample)
    if (row >= 0) rowOf(this.profile.c, row).set(correlations(profileLength))
  }
}
