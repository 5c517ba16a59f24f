// The change of free energy that Jarzynski's equality finds from the work done on single trajectories.
import { forceVaries } from '../../experiment/force'
import type { Point } from '../../experiment/point'
import { printNumber } from '../../print'
import { remembered } from '../../remembered'
import type { Findings, Measurement, Subject } from '../measurement'
import { positionsAt } from '../statistics/histogram'
import { warningsAmong } from '../warning'
import { exactFreeEnergy, freeEnergies, jarzynskiWarning, type FreeEnergy } from './jarzynski'

export interface FoundWork extends Findings {
  snapshots: FreeEnergy[]
  /** The snapshot that the chart's time picks, if any has been reached. */
  chosen?: FreeEnergy
}

function find({ point, series: { ensemble }, chart }: Subject): FoundWork | undefined {
  if (!ensemble) return undefined
  const snapshots = remembered(ensemble, 'free energies', [], () => freeEnergies(point, ensemble))
  const time = positionsAt(ensemble.snapshots, chart.at)?.t
  const chosen = snapshots.find(({ t }) => t === time)
  const warnings = warningsAmong(jarzynskiWarning(point, snapshots))
  if (!chosen) return { numbers: {}, warnings, snapshots }
  const { t, value, error, meanWork, effective, count } = chosen
  const at = (where: Point) => exactFreeEnergy(where)?.(t === point.end ? where.end : t) ?? NaN
  return {
    numbers: { jarzynski: { value, error, predictions: [{ law: 'exact-ring', at }] } },
    warnings,
    details: {
      'At t': printNumber(t),
      'Mean work': printNumber(meanWork),
      'Effective trajectories': `${printNumber(Math.round(effective), 7)} of ${count}`,
    },
    snapshots,
    chosen,
  }
}

export const work: Measurement<FoundWork> = {
  numbers: { jarzynski: { label: 'ΔF by Jarzynski’s equality', views: ['work', 'free-energy'] } },
  settings: ['at'],
  simulated: true,
  needs: 'a simulation, and a force that changes, by a schedule or a drive',
  isSetUp: forceVaries,
  find,
  tables: {
    'free-energy': {
      help: 'the mean work and Jarzynski’s estimate at each snapshot, beside the exact change of free energy',
      header: ['t', 'mean_work', 'jarzynski', 'jarzynski_sem', 'exact'],
      rows: ({ snapshots }) =>
        snapshots.map(({ t, meanWork, value, error, exact }) => [t, meanWork, value, error, exact]),
    },
  },
}
