import type { Point } from '../../experiment/point'
import { atan2, cos, log, sin } from '../../numerics/elementary'

/**
 * A midpoint rule for integrals over 0 < q < π, in a variable that crowds its nodes towards both ends.
 * Each level spends `nodes` of them within about `scale` of the ends, as a Poisson kernel. The mapping is
 * periodic and analytic, so the error falls exponentially with the nodes of a level.
 */
export interface Grading {
  count: number
  levels: { scale: number; nodes: number }[]
}

const SCALE_RATIO = 4
/** e^(−τq²) is bounded within 45° of the real axis, which sets the nodes that a level needs for each e-fold of accuracy. */
const NODES_PER_E_FOLD = 0.45

/** The levels that resolve features as narrow as this, to a tolerance. The first is uniform. */
export function levelsDownTo(narrowest: number, tolerance: number): Grading['levels'] {
  const levels = []
  for (
    let scale = 1;
    scale === 1 || scale * SCALE_RATIO > Math.max(tolerance, narrowest);
    scale /= SCALE_RATIO
  ) {
    levels.push({ scale, nodes: Math.ceil(NODES_PER_E_FOLD * log((100 * scale) / tolerance)) })
  }
  return levels
}

/** Adds nodes to the uniform level, and one more if the count would be odd. */
export function gradingOf(levels: Grading['levels'], more: number): Grading {
  const count = levels.reduce((sum, level) => sum + level.nodes, more)
  levels[0].nodes += more + (count % 2)
  return { count: count + (count % 2), levels }
}

/** A grading that holds to the point's tolerance, from its initial state to its end. */
export function gradingFor(point: Point): Grading {
  const { r, correlations, delta, end, tolerance } = point
  const initialWidth = correlations || Math.abs(r) === 1 ? 1 : 1 - Math.abs(r)
  const levels = levelsDownTo(Math.min(initialWidth, 1 / Math.sqrt(delta * end)), tolerance)
  // The uniform level must also resolve sin nq, for the n that go in and the n that come out.
  const highestN = (correlations?.length ?? 0) + (point.profileSamples.length > 0 ? point.profileLength : 0)
  return gradingOf(levels, Math.ceil(highestN / 2) + 4)
}

/** The nodes below π/2, with their weights for (2/π) ∫ dq. The others mirror them. */
export function wavenumbers({ count, levels }: Grading): { q: number; weight: number }[] {
  let q = 0
  return Array.from({ length: count / 2 }, (_, k) => {
    // The phase is concave, so Newton's method climbs to each node from the one before.
    for (;;) {
      const sine = sin(q)
      const cosine = cos(q)
      let phase = 0
      let density = 0
      for (const { scale, nodes } of levels) {
        phase += nodes * atan2(sine, scale * cosine)
        density += (nodes * scale) / (sine * sine + scale * scale * cosine * cosine)
      }
      const change = (Math.PI * (k + 0.5) - phase) / density
      q += change
      if (change < 1e-14 * q) return { q, weight: 2 / density }
    }
  })
}
