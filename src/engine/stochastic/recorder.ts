import type { Point } from '../experiment/point'
import { GROUPS, layoutOf, samplesIn, type Layout } from './layout'
import type { Kernels } from './machine'
import { addCorrelation, addObservation, scaleOf, type Observation } from './moments'
import { onGrid } from './sums'
import type { Tally } from './tally'

/** The unit that is in the machine. */
export interface Unit {
  index: number
  first: number
  lanes: number
}

/** For each sample, its place in a record that holds only some, or −1. */
function placesOf(point: Point, samples: number[]): Int16Array {
  const places = new Int16Array(point.samples).fill(-1)
  samples.forEach((sample, place) => (places[sample] = place))
  return places
}

/** Reads the machine into a tally. It only reads, so nothing that is recorded can change a trajectory. */
export class Recorder {
  private readonly layout: Layout
  private readonly scale: number
  private readonly snapshotPlaces: Int16Array
  private readonly groupPlaces: Int16Array
  private readonly stripPlaces: Int16Array
  private readonly profilePlaces: Int16Array
  private readonly x: Float64Array
  private readonly v: Float64Array
  private readonly walls: Float64Array
  private readonly c2: Float64Array
  private readonly seen: Observation = {
    lanes: 0,
    x: 0.5,
    v: 0.5,
    c1: 0.5,
    c2: 0.5,
    xSquared: 0.5,
    c1Squared: 0.5,
  }

  constructor(
    private readonly point: Point,
    private readonly machine: Kernels,
  ) {
    this.layout = layoutOf(point)
    this.scale = scaleOf(point)
    this.snapshotPlaces = placesOf(point, this.layout.snapshotSamples)
    this.groupPlaces = placesOf(point, samplesIn(this.layout.groups))
    this.stripPlaces = placesOf(point, samplesIn(this.layout.strip))
    this.profilePlaces = placesOf(point, point.profileSamples)
    this.x = this.lanesAt(machine.X.value)
    this.v = this.lanesAt(machine.V.value)
    this.walls = this.lanesAt(machine.WALLS.value)
    this.c2 = this.lanesAt(machine.C2.value)
  }

  sample(tally: Tally, unit: Unit, sample: number): void {
    this.machine.observeC2()
    this.moments(tally, unit, sample)
    if (unit.first < this.layout.kept || this.snapshotPlaces[sample] >= 0) this.singles(tally, unit, sample)
    if (unit.first === 0) this.strip(tally, sample)
    if (tally.profileSums) this.profile(tally.profileSums.data, unit, sample)
  }

  finish({ escapes, first }: Tally, unit: Unit): void {
    if (!escapes) return
    const [well, time] = [this.lanesAt(this.machine.WELL.value), this.lanesAt(this.machine.ESCAPE_TIME.value)]
    for (let lane = 0; lane < unit.lanes; lane++) {
      escapes.well[unit.first - first + lane] = well[lane]
      if (well[lane] !== 0) escapes.time[unit.first - first + lane] = time[lane]
    }
  }

  private lanesAt(address: number): Float64Array {
    return new Float64Array(this.machine.memory.buffer, address, 128)
  }

  private c1(lane: number): number {
    return (this.point.spins - 2 * this.walls[lane]) / this.point.spins
  }

  private moments(tally: Tally, { index, lanes }: Unit, sample: number): void {
    const { seen, scale, point } = this
    seen.x = seen.v = seen.c1 = seen.c2 = seen.xSquared = seen.c1Squared = 0
    const share = 1 / lanes
    for (let lane = 0; lane < lanes; lane++) {
      const x = this.x[lane] - point.x0
      const c1 = this.c1(lane) - point.r
      seen.x += x * share
      seen.v += (this.v[lane] - point.v0) * share
      seen.c1 += c1 * share
      seen.c2 += (this.c2[lane] - point.r * point.r) * share
      seen.xSquared += x * x * share
      seen.c1Squared += c1 * c1 * share
    }
    seen.lanes = lanes
    addObservation(tally.sums.data, sample, seen, scale)
    tally.touched[0] = Math.min(tally.touched[0], sample)
    tally.touched[1] = Math.max(tally.touched[1], sample + 1)

    const place = this.groupPlaces[sample]
    if (place < 0) return
    const { groups } = tally
    const at = (index % GROUPS) * groups.count.columns + place
    groups.count.data[at] += lanes
    groups.x.data[at] += onGrid(lanes * (point.x0 + seen.x), scale)
    groups.v.data[at] += onGrid(lanes * (point.v0 + seen.v), scale)
    groups.c1.data[at] += onGrid(lanes * (point.r + seen.c1), 1)
  }

  private singles({ kept, snapshots, first }: Tally, unit: Unit, sample: number): void {
    const place = this.snapshotPlaces[sample]
    for (let lane = 0, row = unit.first - first; lane < unit.lanes; lane++, row++) {
      if (kept && row < kept.x.rows) {
        this.single(kept, row * kept.x.columns + sample, lane)
        kept.c2.data[row * kept.x.columns + sample] = this.c2[lane]
      }
      if (place >= 0 && row < snapshots.x.rows) {
        this.single(snapshots, row * snapshots.x.columns + place, lane)
      }
    }
  }

  private single(paths: Tally['snapshots'], at: number, lane: number): void {
    paths.x.data[at] = this.x[lane]
    paths.v.data[at] = this.v[lane]
    paths.c1.data[at] = this.c1(lane)
  }

  private strip({ strip }: Tally, sample: number): void {
    const place = this.stripPlaces[sample]
    if (place < 0) return
    strip.x[place] = this.x[0]
    strip.c1[place] = this.c1(0)
    for (let bond = 0; bond < strip.bonds; bond++) {
      strip.walls.data[place * strip.walls.columns + (bond >> 3)] |= this.machine.wallAt(bond) << (bond & 7)
    }
  }

  private profile(sums: Float64Array, { lanes }: Unit, sample: number): void {
    const place = this.profilePlaces[sample]
    if (place < 0) return
    const length = this.point.profileLength
    for (let n = 1; n <= length; n++) {
      const values = this.lanesAt(this.machine.observeProfile(n, length)).subarray(0, lanes)
      addCorrelation(sums, place * length + n - 1, values.reduce((a, b) => a + b) / lanes, lanes)
    }
  }
}
