import { initialCorrelations, type Point } from '../../experiment/point'
import { log } from '../../numerics/elementary'
import type { Vector } from '../../numerics/space'
import { HEAD, type Basis } from './basis'
import { Modes } from './modes'
import { Sites } from './sites'
import { gradingFor } from './wavenumbers'

/** A state vector, with the basis in which it holds the correlations. */
export interface Encoded {
  basis: Basis
  y: Vector
}

const FEWEST_SITES = 12
/** Past this many modes, which only a very long list of correlations needs, the transform takes too long. */
const MOST_MODES = 4096

const negligible = (point: Point) => 1e-3 * point.tolerance

/** Room for `wanted` correlations: as many sites, or the endless hierarchy where that is less work. */
function basisFor(point: Point, wanted: number): Basis {
  if (point.cutoff !== undefined) return new Sites(Math.min(wanted, point.cutoff - 1))
  const grading = gradingFor(point)
  return wanted > grading.count && grading.count <= MOST_MODES ? new Modes(grading) : new Sites(wanted)
}

export function initialState(point: Point): Encoded {
  const { r, correlations } = point
  const powers = Math.abs(r) === 1 ? Infinity : Math.ceil(log(negligible(point)) / log(Math.abs(r)))
  const basis = basisFor(point, FEWEST_SITES + (correlations?.length ?? powers))
  if (basis instanceof Modes && !correlations) return { basis, y: basis.encodePowers(r) }
  return { basis, y: basis.encode(initialCorrelations(point, correlations?.length ?? basis.size)) }
}

/** A saved state, or nothing if its modes are not the ones that this point has now. */
export function restoredState(point: Point, kind: Basis['kind'], values: Float64Array): Encoded | undefined {
  const basis = kind === 'sites' ? new Sites(Math.max(0, values.length - HEAD)) : new Modes(gradingFor(point))
  if (HEAD + basis.size !== values.length) return undefined
  const y = basis.space.vector()
  y.values.set(values)
  return { basis, y }
}

/** Whether a step that ends in `y` needs more room than the basis has, and may have it. */
export function outgrows(point: Point, basis: Basis, y: Vector): boolean {
  return basis instanceof Sites && basis.size + 1 !== point.cutoff && basis.edge(y) > negligible(point)
}

/** The same state with more room. The old basis's vectors end here. */
export function widen(point: Point, { basis, y }: Encoded): Encoded {
  const oscillator = y.values.slice(0, HEAD)
  const correlations = basis.decode(y, basis.size)
  const wider = basisFor(point, Math.ceil(1.5 * basis.size))
  const moved = wider.encode(correlations)
  moved.values.set(oscillator)
  return { basis: wider, y: moved }
}

/** Whether the user's cutoff holds down correlations that are large enough to show. */
export function isCutShort(point: Point, basis: Basis, y: Vector): boolean {
  return basis instanceof Sites && basis.size + 1 === point.cutoff && basis.edge(y) > 1e-4
}

export function describeCutoff(point: Point, basis: Basis): string | number {
  return point.cutoff ?? (basis instanceof Sites ? basis.size + 1 : `none (${basis.size} sine modes)`)
}
