import type { Point } from '../experiment/point'
import { usesFlux } from '../experiment/thresholds'
import { GATHERED } from '../measure/gathered'
import { COLUMNS } from '../model/observables'
import { POWERS } from '../result'
import { GROUPS, layoutOf, storesPowers } from './layout'
import { recordedIn, sumNames } from './moments'
import { totalsSize } from './totals'

/** The size of all that a point's simulation records. */
export function ensembleBytes(point: Point): number {
  const { kept, groups, powerParts, strip, stripBonds, snapshotSamples, snapshotRows } = layoutOf(point)
  const stateSize = recordedIn(point).includes('work') ? 4 : 3
  const powers = storesPowers(point, point.algorithm === 'multispin') ? POWERS : []
  const doubles =
    GATHERED.reduce((sum, [, { rows, width }]) => sum + totalsSize(rows, width(point)), 0) +
    point.samples * (2 * sumNames(point, true).length + COLUMNS.length + recordedIn(point).length * kept) +
    groups.count * GROUPS * powers.reduce((tables, name) => tables + powerParts[name], stateSize + 1) +
    strip.count * (3 + stripBonds / 64) +
    snapshotSamples.length * snapshotRows * stateSize +
    point.profileSamples.length * point.profileLength * 10 +
    (point.escapeThreshold === undefined ? 0 : 2 * point.trajectories) +
    (usesFlux(point) ? point.trajectories : 0)
  return 8 * doubles
}
