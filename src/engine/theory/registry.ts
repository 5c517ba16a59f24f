import type { Point } from '../experiment/point'
import type { TheoryName } from '../model/methods'
import { StallError } from '../numerics/integrator'
import type { Series } from '../result'
import { averaged } from './methods/averaged'
import { composite } from './methods/composite'
import { critical } from './methods/critical'
import { fastSpin } from './methods/fast-spin'
import { lowTemperature } from './methods/low-temperature'
import { macroscopic } from './methods/macroscopic'
import { Recording } from './recording'
import { shown, type Theory } from './theory'

const THEORIES: Record<TheoryName, Theory> = {
  macroscopic,
  averaged,
  critical,
  composite,
  'low-temperature': lowTemperature,
  'fast-spin': fastSpin,
}

/** `keepGoing` is called every few milliseconds. If it returns false, the series is partial. */
export function solveTheory(
  method: TheoryName,
  point: Point,
  keepGoing: (fraction: number) => boolean = () => true,
): Series {
  const theory = THEORIES[method]
  const recording = new Recording(point, keepGoing)
  let outcome: Pick<Series, 'state' | 'error'>
  try {
    theory.solve(point, recording)
    outcome = { state: recording.stopped && recording.due < Infinity ? 'partial' : 'complete' }
  } catch (error) {
    if (!(error instanceof StallError)) throw error
    outcome = {
      state: 'failed',
      error: `Before t = ${shown(recording.due)} the solution changes faster than t can resolve. Loosen ode.tolerance, or choose less extreme parameters.`,
    }
  }
  const { columns, provenance, profile } = recording
  const caveats = (theory.caveats?.(point) ?? []).filter((caveat) => caveat !== false)
  return {
    method,
    ...outcome,
    columns,
    notes: [...caveats, ...recording.notes],
    provenance,
    ...(profile && { profile }),
  }
}
