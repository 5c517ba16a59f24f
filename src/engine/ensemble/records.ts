import type { Point } from '../experiment/point'
import { sampleTime, sampleTimes } from '../experiment/samples'
import { usesFlux } from '../experiment/thresholds'
import type { GatheredName } from '../measure/gathered'
import { MEASURED, type MeasuredName } from '../model/observables'
import { matrix, POWERS, type Ensemble, type Matrix, type Paths, type Sums } from '../result'
import { GROUPS, layoutOf, samplesIn, storesPowers } from './layout'
import { profileSumNames, recordedIn, sumNames } from './moments'
import { addSums, emptySums } from './sums'
import { addTotals } from './totals'

const STATE_NAMES = ['x', 'v', 'c1', 'work'] as const

/** What snapshots and groups hold. */
export function stateNames(point: Point): (typeof STATE_NAMES)[number][] {
  return STATE_NAMES.filter((name) => recordedIn(point).includes(name))
}

/** A unit of work: one trajectory, or a batch of `lanes` that are computed together. Units are independent. */
export interface Unit {
  index: number
  /** The number of its first trajectory. */
  first: number
  lanes: number
}

/** All that has been recorded of some trajectories. Records of separate work add up in any order. */
export interface Records extends Omit<
  Ensemble,
  'finished' | 'independent' | 'checkpoint' | 'plan' | GatheredName
> {
  /** The trajectory in the first row of the arrays that have a row for each. */
  first: number
  /** The samples outside this range have nothing in `sums`. */
  touched: [from: number, to: number]
  sums: Sums
  profileSums?: Sums
  totals?: Sums
}

export function timesOf(point: Point, samples: number[]): Float64Array {
  return Float64Array.from(samples, (sample) => sampleTime(point, sample))
}

function paths(t: Float64Array, names: MeasuredName[], rows: number, fill: number) {
  const tables = Object.fromEntries(names.map((name) => [name, matrix(rows, t.length, fill)]))
  return { t, ...tables } as Paths & { c2: Matrix }
}

/** Empty records with room for the trajectories from `first` up to `end`. */
export function emptyRecords(point: Point, batched: boolean, first = 0, end = point.trajectories): Records {
  const layout = layoutOf(point)
  const rowsBelow = (limit: number) => Math.max(0, Math.min(limit, end) - first)
  const unknown = (length: number) => new Float64Array(length).fill(NaN)
  const groupTimes = timesOf(point, samplesIn(layout.groups))
  const stripTimes = timesOf(point, first === 0 ? samplesIn(layout.strip) : [])
  const stripBytes = Math.ceil(layout.stripBonds / 8)
  const powers = storesPowers(point, batched) ? POWERS : []
  const records: Records = {
    first,
    touched: [point.samples, 0],
    sums: emptySums(sumNames(point, batched), point.samples),
    groups: {
      ...paths(groupTimes, stateNames(point), GROUPS, 0),
      count: matrix(GROUPS, groupTimes.length),
      ...Object.fromEntries(
        powers.map((name) => [name, matrix(GROUPS * layout.powerParts[name], groupTimes.length)]),
      ),
    },
    snapshots: paths(
      timesOf(point, layout.snapshotSamples),
      stateNames(point),
      rowsBelow(layout.snapshotRows),
      NaN,
    ),
    strip: {
      t: stripTimes,
      x: unknown(stripTimes.length),
      c1: unknown(stripTimes.length),
      bonds: layout.stripBonds,
      walls: {
        rows: stripTimes.length,
        columns: stripBytes,
        data: new Uint8Array(stripTimes.length * stripBytes),
      },
    },
  }
  const kept = rowsBelow(layout.kept)
  if (kept > 0) {
    records.kept = paths(sampleTimes(point), recordedIn(point), kept, NaN)
  }
  if (point.profileSamples.length > 0) {
    records.profileSums = emptySums(profileSumNames(point), point.profileSamples.length * point.profileLength)
  }
  if (point.escapeThreshold !== undefined) {
    records.escapes = {
      threshold: point.escapeThreshold,
      time: unknown(end - first),
      well: unknown(end - first),
    }
  }
  if (usesFlux(point)) records.fates = unknown(end - first)
  return records
}

export function copyKnown(target: Float64Array, source: Float64Array, offset: number): void {
  const length = Math.min(source.length, target.length - offset)
  for (let i = 0; i < length; i++) if (!Number.isNaN(source[i])) target[offset + i] = source[i]
}

/** Adds `source` to the records of the whole ensemble. */
export function addRecords(target: Records, source: Records): void {
  const copyRows = (to?: Matrix, from?: Matrix) =>
    to && from && copyKnown(to.data, from.data, source.first * to.columns)
  addSums(target.sums, source.sums, ...source.touched)
  if (target.profileSums && source.profileSums) addSums(target.profileSums, source.profileSums)
  if (source.totals) addTotals((target.totals ??= {}), source.totals)
  // Powers that `source` lacks would no longer cover every trajectory.
  if (POWERS.some((name) => source.groups[name]?.rows !== target.groups[name]?.rows)) {
    for (const name of POWERS) delete target.groups[name]
  }
  for (const name of [...STATE_NAMES, 'count', ...POWERS] as const) {
    const [to, from] = [target.groups[name]?.data ?? [], source.groups[name]?.data ?? []]
    for (let i = 0; i < to.length; i++) to[i] += from[i]
  }
  for (const name of STATE_NAMES) copyRows(target.snapshots[name], source.snapshots[name])
  for (const name of MEASURED) copyRows(target.kept?.[name], source.kept?.[name])
  if (target.escapes && source.escapes) {
    copyKnown(target.escapes.time, source.escapes.time, source.first)
    copyKnown(target.escapes.well, source.escapes.well, source.first)
  }
  if (target.fates && source.fates) copyKnown(target.fates, source.fates, source.first)
  copyKnown(target.strip.x, source.strip.x, 0)
  copyKnown(target.strip.c1, source.strip.c1, 0)
  source.strip.walls.data.forEach((byte, i) => (target.strip.walls.data[i] |= byte))
}
