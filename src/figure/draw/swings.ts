// Finds where a curve on the page swings too fast for symbols, or for the eye.
import type { Outline, Run } from './decimate'

/** Fewer turns than this in a row are a wiggle, not an oscillation. */
const FEWEST_TURNS = 4

/** Where in a run it turns from rising to falling or back, by more than `least`. */
export function turnsOf(run: Run, least: number): number[] {
  const turns: number[] = []
  let [extreme, direction] = [0, 0]
  for (let i = 2; i < run.length; i += 2) {
    const rise = run[i + 1] - run[extreme + 1]
    if (rise * direction > 0) extreme = i
    else if (Math.abs(rise) > least) {
      turns.push(extreme)
      extreme = i
      direction = Math.sign(rise)
    }
  }
  return direction === 0 ? turns : [...turns, extreme]
}

/** The stretches in which a swing takes less than `period` across the page, each as a list of its turns. */
export function fastStretches(run: Run, turns: number[], period: number): number[][] {
  const stretches: number[][] = [[]]
  turns.forEach((turn, k) => {
    if (k > 0 && run[turn] - run[turns[k - 1]] > period) stretches.push([])
    stretches[stretches.length - 1].push(turn)
  })
  // Noise makes some swings longer than others, so it is their mean that counts.
  const width = (stretch: number[]) => run[stretch[stretch.length - 1]] - run[stretch[0]]
  return stretches.filter(
    (stretch) => stretch.length >= FEWEST_TURNS && 2 * width(stretch) <= period * (stretch.length - 1),
  )
}

/** How far the curve travels up and down in these stretches. */
export function travelOf(run: Run, stretches: number[][]): number {
  let travel = 0
  for (const turns of stretches) {
    for (let k = 1; k < turns.length; k++) travel += Math.abs(run[turns[k] + 1] - run[turns[k - 1] + 1])
  }
  return travel
}

/** The parts of a run that lie between the stretches. */
export function slowParts(run: Run, stretches: number[][]): Run[] {
  const ends = [0, ...stretches.flatMap((turns) => [turns[0], turns[turns.length - 1]]), run.length - 2]
  const pieces = ends.flatMap((end, k) => (k % 2 ? [run.slice(ends[k - 1], end + 2)] : []))
  return pieces.filter((piece) => stretches.length === 0 || piece.length > 2)
}

/** The line through the crests of a stretch and that through its troughs, by the outermost in each `spacing`. */
export function outlineOf(run: Run, turns: number[], spacing: number): Outline {
  const startsOnTop = run[turns[0] + 1] < run[turns[1] + 1]
  const [top, bottom] = [-1, 1].map((outwards) => {
    const side: Run = []
    let slot = NaN
    for (let k = startsOnTop === outwards < 0 ? 0 : 1; k < turns.length; k += 2) {
      // A run may begin or end anywhere in a swing.
      if (turns[k] === 0 || turns[k] === run.length - 2) continue
      const [x, y] = [run[turns[k]], run[turns[k] + 1]]
      if (Math.floor(x / spacing) !== slot) side.push(x, y)
      else if (outwards * (y - side[side.length - 1]) > 0) side.splice(-2, 2, x, y)
      slot = Math.floor(x / spacing)
    }
    return side
  })
  // Both sides reach both ends. Where the curve goes on they meet it, and where it ends they stay level.
  const [first, last] = [turns[0], turns[turns.length - 1]]
  for (const side of [top, bottom]) {
    if (side[0] > run[first]) side.unshift(run[first], first > 0 ? run[first + 1] : side[1])
    const level = last < run.length - 2 ? run[last + 1] : side[side.length - 1]
    if (side[side.length - 2] < run[last]) side.push(run[last], level)
  }
  return { top, bottom }
}
