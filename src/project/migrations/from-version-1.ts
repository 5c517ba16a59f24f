// Version 1 kept a simulation's sums in one table, by position, and named only the last release that worked on a result.
import type { Ensemble, EnsembleCheckpoint, Matrix, Project, Sums } from '../../engine/result'
import { Damage } from '../archive/zip-format'

interface Ledger {
  algorithm: string
  step: number
  rounds: number[]
  done: EnsembleCheckpoint['done']
  partial: [unit: number, samples: number][]
  sums: Matrix
  profileSums?: Matrix
}

const COUNTS = ['trajectories', 'units']
// prettier-ignore
const MOMENTS = [
  'x', 'v', 'c1', 'c2', 'x_x', 'v_v', 'c1_c1', 'c2_c2', 'offset_offset', 'offset_v', 'x_lane_square', 'c1_lane_square',
]

/** A row held one number for each count, and then a pair for each moment. */
function byName({ rows, columns, data }: Matrix, moments: string[]): Sums {
  if (columns !== COUNTS.length + 2 * moments.length) throw new Damage('a table of sums has the wrong width')
  const sum = (column: number, width: number) =>
    new Float64Array(2 * rows).map((_, at) =>
      at % 2 < width ? data[(at >> 1) * columns + column + (at % 2)] : 0,
    )
  return Object.fromEntries([
    ...COUNTS.map((name, i) => [name, sum(i, 1)]),
    ...moments.map((name, i) => [name, sum(COUNTS.length + 2 * i, 2)]),
  ])
}

function checkpointOf({
  algorithm,
  step,
  rounds,
  done,
  partial,
  sums,
  profileSums,
}: Ledger): EnsembleCheckpoint {
  return {
    plan: { algorithm, revisions: [1], step, rounds },
    done,
    begun: partial.map(([unit, samples]) => ({ unit, samples })),
    sums: byName(sums, MOMENTS),
    ...(profileSums && { profileSums: byName(profileSums, ['c', 'c_c']) }),
  }
}

export function fromVersion1(old: object): object {
  try {
    for (const { result } of (old as Project).experiments) {
      if (result) result.provenance.versions = [result.provenance.version]
      for (const series of result?.points.flatMap((point) => point.series) ?? []) {
        const ensemble = series.ensemble as (Ensemble & { ledger?: Ledger }) | undefined
        if (ensemble?.ledger) ensemble.checkpoint = checkpointOf(ensemble.ledger)
        delete ensemble?.ledger
      }
    }
  } catch (error) {
    // The project is checked only once it is migrated.
    throw error instanceof TypeError ? new Damage('project.json lacks a part that it must have') : error
  }
  return old
}
