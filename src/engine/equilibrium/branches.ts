// The roots of x = f + tanh(x/θ) as curves to draw, against θ and against f.
import { bisect } from '../numerics/bisect'
import { deepestRest, hasTwoWells } from './rest'
import { restPositions, vanishingForce } from './wells'

export interface Branch {
  stable: boolean
  theta: number[]
  x: number[]
}

const shares = (samples: number) => Array.from({ length: samples }, (_, i) => i / (samples - 1))

/** The rest positions from a temperature below 1 to one above. Each branch's θ rises or falls throughout. */
export function bifurcationBranches(lowest: number, highest: number, samples = 200, force = 0): Branch[] {
  const branch = (stable: boolean, theta: number[], root: (theta: number) => number): Branch => ({
    stable,
    theta,
    x: theta.map(root),
  })
  // Squaring spaces the points evenly in x near a pitchfork or a fold.
  const towards = (from: number, to: number) => shares(samples).map((share) => to + (from - to) * share ** 2)
  const deepest = (theta: number) => deepestRest(theta, force)
  const branches = [highest, lowest].map((end) => branch(true, towards(end, 1), deepest))
  if (!hasTwoWells(lowest, force)) return branches

  const fold = force === 0 ? 1 : bisect((theta) => (hasTwoWells(theta, force) ? -1 : 1), lowest, 1)
  const theta = towards(lowest, fold)
  // A fold is taken from just inside, where there are still three roots.
  const root = (index: number) => (at: number) => {
    const roots = restPositions(force === 0 ? at : Math.min(at, fold * (1 - 1e-14)), force)
    return roots[index] ?? roots[0]
  }
  return [...branches, branch(true, theta, root(force < 0 ? 2 : 0)), branch(false, theta, root(1))]
}

/** The rest positions at one temperature, for forces from `lowest` to `highest`. Each branch's f rises. */
export function forceBranches(
  theta: number,
  lowest: number,
  highest: number,
  samples = 200,
): { stable: boolean; force: number[]; x: number[] }[] {
  const holding = (x: number) => x - Math.tanh(x / theta)
  const [turn, far] = [
    theta < 1 ? Math.sqrt(1 - theta) - vanishingForce(theta) : 0,
    Math.max(-lowest, highest) + 2,
  ]
  // Along each of these stretches of x, the force that holds the oscillator there rises.
  const stretches =
    theta < 1
      ? [
          [-far, -turn],
          [turn, far],
          [turn, -turn],
        ]
      : [[-far, far]]
  return stretches.flatMap(([from, to]) => {
    if (holding(from) > highest || holding(to) < lowest) return []
    const along = (share: number) => from + (to - from) * share
    const [first, last] = [lowest, highest].map((force) =>
      holding(from) >= force ? 0 : bisect((share) => holding(along(share)) - force, 0, 1),
    )
    const x = shares(samples).map((share) => along(first + (last - first) * share))
    return [{ stable: to > from, force: x.map(holding), x }]
  })
}
