import { expandPoints } from '../experiment/point'
import type { Measured } from '../measure/series'
import { measure } from '../measure/statistics/jackknife'
import { SIMULATION, type MethodName } from '../model/methods'
import type { Result } from '../result'
import { CLAIMS, type Claim, type Steady } from './claims'

/** One of the paper's numbers beside ours. Rates are per unit t. */
export interface PaperRow {
  /** Such as "4a". */
  figure: string
  name: string
  paper: string
  /** The paper's own formula, evaluated here. */
  formula?: number
  macroscopic?: number
  /** With the shift for the simulation's N, where the example has that method. */
  linearNoise?: number
  simulation?: Measured & { spins: number; trajectories: number }
  how: string
}

/** The mean over the points. Undefined unless the method has finished at each. */
function measureClaim(
  claim: Claim,
  result: Result,
  points: Steady[],
  method: MethodName,
): Measured | undefined {
  let sum = 0
  let variance = 0
  for (const point of points) {
    const { t, series } = result.points[point.index]
    const found = series.find((one) => one.method === method && one.state === 'complete')
    if (!found) return undefined
    const { value, error = NaN } = measure(
      point,
      t,
      found,
      claim.quantity,
      claim.window(point),
      claim.statistic,
    )
    sum += value
    variance += error * error
  }
  if (!Number.isFinite(sum)) return undefined
  return {
    value: sum / points.length,
    error: variance >= 0 ? Math.sqrt(variance) / points.length : undefined,
  }
}

function rowFor(claim: Claim, result: Result): PaperRow | undefined {
  const points = expandPoints(result.experiment)
    .filter((point): point is Steady => typeof point.theta === 'number')
    .filter((point) => claim.select?.(point) ?? true)
  if (points.length === 0) return undefined
  const [first] = points
  const { from, to } = claim.window(first)
  const simulation = measureClaim(claim, result, points, SIMULATION)
  const starts = points.length > 1 ? ` and ${points.length} starts` : ''
  return {
    figure: claim.example.replace('figure-', ''),
    name: claim.name,
    paper: claim.paper,
    formula: claim.formula?.(first),
    macroscopic: measureClaim(claim, result, points, 'macroscopic')?.value,
    linearNoise: measureClaim(claim, result, points, 'linear-noise')?.value,
    simulation: simulation && { ...simulation, spins: first.spins, trajectories: first.trajectories },
    how: `${claim.how} over ${from} ≤ t ≤ ${to}${starts}`,
  }
}

/** The rows that these results can fill. Their keys are the names of the examples, such as `figure-4a`. */
export function paperTable(results: Record<string, Result | undefined>): PaperRow[] {
  return CLAIMS.flatMap((claim) => {
    const result = results[claim.example]
    return (result && rowFor(claim, result)) ?? []
  })
}
