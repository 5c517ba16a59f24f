import type { Point } from '../experiment/point'
import { usesFlux } from '../experiment/thresholds'
import type { PowerName } from '../result'
import { axesOf, isPrecise } from './moments'

/** Independent groups of trajectories, whose scatter gives a fit its uncertainty. */
export const GROUPS = 16

/** Each part of a group's sum of x⁴ lies on a grid this much finer than the last. */
export const FOURTH_GRID = 1 / 2 ** 28

const GROUP_SAMPLES = 1025
const STRIP_SAMPLES = 601
const STRIP_BONDS = 512
/** Snapshot values of one quantity, over the whole experiment. */
const SNAPSHOT_BUDGET = 2 ** 21

/** Which samples a thinned record holds: `count` of them, `stride` apart, ending at `last`. */
export interface Thinning {
  count: number
  stride: number
  last: number
}

/** The shapes of what a simulation records. None depends on how the work is divided. */
export interface Layout {
  kept: number
  groups: Thinning
  /** The groups' terms are rounded to this share of their scale, so that their sums are exact. */
  groupGrid: number
  /** Into how many parts the groups' sum of each power is split. */
  powerParts: Record<PowerName, number>
  strip: Thinning
  stripBonds: number
  snapshotSamples: number[]
  snapshotRows: number
}

export const FEWEST_PROVIDED_FOR = 1024

/** The size that an ensemble is set up for. It moves in large jumps, so that adding trajectories seldom changes it. */
export function trajectoriesProvidedFor({ trajectories }: Point): number {
  let provided = FEWEST_PROVIDED_FOR
  while (provided < trajectories) provided *= 16
  return provided
}

function thin(samples: number, most: number): Thinning {
  const stride = Math.ceil((samples - 1) / (most - 1))
  return { count: Math.floor((samples - 1) / stride) + 1, stride, last: samples - 1 }
}

/** x⁴ runs from the fourth power of its scale down to 1/N², of which about nine digits are kept. */
function fourthParts(point: Point): number {
  const least = 1e-9 / point.spins ** 2 / axesOf(point).x.scale ** 4
  return Math.ceil(Math.log2(least) / Math.log2(FOURTH_GRID))
}

export function samplesIn({ count, stride, last }: Thinning): number[] {
  return Array.from({ length: count }, (_, place) => last - (count - 1 - place) * stride)
}

export function layoutOf(point: Point): Layout {
  const { samples, trajectories } = point
  const snapshots = Math.min(point.snapshots, samples)
  const spaced = (i: number) =>
    snapshots === 1 ? samples - 1 : Math.round((i * (samples - 1)) / (snapshots - 1))
  return {
    kept: Math.min(point.keep, trajectories),
    groups: thin(samples, GROUP_SAMPLES),
    groupGrid: Math.min(1 / 2 ** 28, isPrecise(point) ? trajectoriesProvidedFor(point) / 2 ** 56 : 1),
    powerParts: { x_squared: 2, v_squared: 2, c1_squared: 2, x_fourth: fourthParts(point) },
    strip: thin(samples, STRIP_SAMPLES),
    stripBonds: Math.min(point.spins, STRIP_BONDS),
    snapshotSamples: Array.from({ length: snapshots }, (_, i) => spaced(i)),
    snapshotRows: usesFlux(point)
      ? 0
      : Math.min(trajectories, Math.ceil(SNAPSHOT_BUDGET / (snapshots * point.count))),
  }
}

/** See powers.ts. */
export const storesPowers = (point: Point, batched: boolean): boolean =>
  batched || point.trajectories > GROUPS
