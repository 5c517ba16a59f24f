import type { Point } from '../experiment/point'
import { startsInBothWells } from '../experiment/start'
import { warningsAmong, type Warning } from '../measure/warning'
import type { TheoryName } from '../model/methods'
import { StallError } from '../numerics/integrator'
import type { Series } from '../result'
import { tabulate } from './closed-form'
import { Evolution } from './evolution'
import { averaged } from './methods/averaged'
import { composite } from './methods/composite'
import { critical } from './methods/critical'
import { fastSpin } from './methods/fast-spin'
import { linearNoise } from './methods/linear-noise'
import { lowTemperature } from './methods/low-temperature'
import { macroscopic } from './methods/macroscopic'
import { Recording } from './recording'
import { caveat, inOneWell, shown, type Theory } from './theory'

const THEORIES: Record<TheoryName, Theory> = {
  macroscopic,
  averaged,
  critical,
  composite,
  'low-temperature': lowTemperature,
  'fast-spin': fastSpin,
  'linear-noise': linearNoise,
}

/** A few milliseconds, in correlations taken through a step. */
const WORK_BETWEEN_CALLS = 20_000
const LOOSE_TOLERANCE = 1e-6

export interface SolveOptions {
  /** An unfinished series of this method and point. It goes on from its checkpoint, and keeps its samples. */
  earlier?: Series
  /**
   * Called every few milliseconds with the t reached. If it returns false, the series is partial. `soFar`
   * gives that partial series without stopping; its columns are not copies, and go on filling.
   */
  keepGoing?(t: number, soFar: () => Series): boolean
}

function choiceOfWell(point: Point): Warning | false {
  const cause = `A theory starts at rest in the well at x ${point.r > 0 ? '>' : '<'} 0, while a simulation draws from both wells.`
  return startsInBothWells(point) && caveat('one-well', cause, inOneWell(point))
}

export function solveTheory(method: TheoryName, point: Point, options: SolveOptions = {}): Series {
  const { earlier, keepGoing = () => true } = options
  const theory = THEORIES[method]
  const caveats = warningsAmong(...(theory.caveats?.(point) ?? []), choiceOfWell(point))
  const recording = new Recording(point, earlier)
  const problem = theory.at(point)
  const solver =
    'rates' in problem
      ? new Evolution(point, problem, recording, earlier?.checkpoint)
      : 'solver' in problem
        ? problem.solver(recording, earlier?.checkpoint)
        : tabulate(point, problem, recording)

  function series(state: Series['state'], failure?: Warning): Series {
    const { columns, profile, periods } = recording
    const { warnings: found, ...rest } = solver.describe()
    const warnings = [...caveats, ...found]
    const checkpoint = state === 'partial' && solver.checkpoint?.()
    return {
      method,
      state,
      columns,
      notes: warnings.map(({ cause }) => cause),
      ...((failure || warnings.length > 0) && { warnings: warningsAmong(failure, ...warnings) }),
      ...(failure && { error: failure.cause }),
      ...rest,
      ...(profile && { profile }),
      ...(periods && { periods }),
      ...(checkpoint && { checkpoint }),
    }
  }

  try {
    for (let work = 0; recording.due < Infinity; work += solver.advance()) {
      if (work < WORK_BETWEEN_CALLS) continue
      work = 0
      if (!keepGoing(solver.time(), () => series('partial'))) return series('partial')
    }
    return series('complete')
  } catch (error) {
    if (!(error instanceof StallError)) throw error
    return series('failed', {
      kind: 'stalled',
      cause: `The solver stopped before t = ${shown(recording.due)}, where the solution changes faster than t can resolve.`,
      remedy:
        point.tolerance < LOOSE_TOLERANCE
          ? { set: { tolerance: LOOSE_TOLERANCE } }
          : { advice: 'Choose less extreme parameters.' },
      failure: true,
    })
  }
}
