// All nine figures at published size, beside an extrapolation of baseline.c from short runs.
import { readdirSync, readFileSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import { baseline, glauber, inRepository, loadSource, scratch, short, times, updatesIn } from './measure.mjs'

/** One trajectory's preparation is timed apart, so that a short run does not overstate the rest. */
function extrapolate(point) {
  const single = { ...point, trajectories: 1 }
  const part = { ...single, end: point.end * Math.min(1, 1e8 / updatesIn(single)) }
  const preparation = baseline('tuned', { ...single, end: 1e-9, samples: 2 }).seconds
  const running = baseline('tuned', { ...part, samples: 2 }).seconds - preparation
  return point.trajectories * (preparation + (running * point.end) / part.end)
}

export async function benchPaper() {
  const { parseExperimentText } = await loadSource('src/project/read-experiment.ts')
  const { expandPoints } = await loadSource('src/engine/experiment/point.ts')
  const points = readdirSync(inRepository('examples'))
    .filter((name) => name.startsWith('figure-'))
    .map((name) => parseExperimentText(readFileSync(inRepository(`examples/${name}`), 'utf8'), 'toml'))
    .filter(({ methods }) => methods.includes('stochastic'))
    .flatMap(expandPoints)
  const cores = availableParallelism()
  const theirs = points.reduce((sum, point) => sum + extrapolate(point), 0) / cores
  const run = (round) => glauber('paper', '-o', join(scratch, `paper-${round}`), '--workers', String(cores))
  const seconds = Math.min(...[1, 2, 3].map((round) => run(round).seconds))
  const updates = points.reduce((sum, point) => sum + updatesIn(point), 0)
  return [
    {
      Work: `\`glauber paper\`, ${updates.toExponential(1).replace('+', '')} updates on ${cores} cores`,
      'Ours, s': short(seconds),
      'Baseline, s': `${short(theirs)} (extrapolated)`,
      Ratio: times(theirs / seconds),
    },
  ]
}
