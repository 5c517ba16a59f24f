// Forecasts of time and memory. The costs are those of the machine of docs/performance.md; the
// time left that a run shows comes from its own rate.
import { ensembleBytes } from './ensemble/bytes'
import { resultBytes } from './experiment/consistency'
import { expandPoints, type Point } from './experiment/point'
import type { Experiment } from './experiment/schema'
import { isTheory, METHODS, simulates } from './model/methods'
import type { Estimate } from './progress'
import { isShareable, THREAD_BYTES, unitSeconds, workerBytes } from './stochastic/cost'
import { countUnits, planOf } from './stochastic/plan'
import { theorySeconds } from './theory/cost'

const PROGRAM_BYTES = 60e6
/** What a series costs besides its numbers: its objects, its line of project.json, and the time to pass it around. */
const SERIES = { theory: { bytes: 13e3, seconds: 3e-4 }, simulation: { bytes: 18e3, seconds: 1e-3 } }
/**
 * With many series, JavaScript's heap grows before it is collected: by less than this on Node 20, by more on Node 24.
 * With many trajectories a few of the threads' reports wait to be collected too, each as large as a point's records.
 */
const GARBAGE = { bytesPerSeries: 70e3, mostBytes: 140e6, unitsPerReport: 4, mostReports: 3 }

interface Cost {
  seconds: number
  bytes: number
}

function theoryCost(experiment: Experiment, points: Point[], workers: number): Cost {
  let [total, longest, count, bytes] = [0, 0, 0, 0]
  for (const method of experiment.methods.filter(isTheory)) {
    for (const point of points) {
      const seconds = theorySeconds(method, point)
      count++
      total += seconds
      // A theory at one point cannot be shared between threads.
      longest = Math.max(longest, seconds)
    }
    // The thread's own series, and the copy that it sends.
    bytes = Math.max(bytes, THREAD_BYTES + 2 * resultBytes({ ...experiment, methods: [method] }, points[0]))
  }
  return { seconds: Math.max(longest, total / workers), bytes: bytes * Math.min(workers, count) }
}

function seriesCost({ methods }: Experiment, points: number): Cost {
  const total = (key: keyof Cost) =>
    points * methods.reduce((sum, method) => sum + SERIES[METHODS[method].kind][key], 0)
  const garbage = Math.min(GARBAGE.mostBytes, GARBAGE.bytesPerSeries * points * methods.length)
  return { seconds: total('seconds'), bytes: total('bytes') + garbage }
}

function simulationCost(points: Point[], workers: number, began?: string): Cost {
  let [total, longest, units, bytes, spent] = [0, 0, 0, 0, 0]
  for (const point of points) {
    const plan = planOf(point, began)
    const seconds = unitSeconds(point, plan)
    units += countUnits(plan)
    total += seconds * countUnits(plan)
    longest = Math.max(longest, isShareable(point, plan) ? 0 : seconds)
    bytes = Math.max(bytes, workerBytes(point, plan))
    const reports = Math.min(GARBAGE.mostReports, (countUnits(plan) - 1) / GARBAGE.unitsPerReport)
    spent = Math.max(spent, reports * ensembleBytes({ ...point, trajectories: 1 }))
  }
  return { seconds: Math.max(longest, total / workers), bytes: bytes * Math.min(workers, units) + spent }
}

/** `began` is the version that began the run, which may have chosen another algorithm. */
export function estimateRun(experiment: Experiment, workers: number, began?: string): Estimate {
  const points = expandPoints(experiment)
  const sum = (list: Point[], term: (point: Point) => number) =>
    list.reduce((total, point) => total + term(point), 0)
  const simulated = simulates(experiment) ? points : []
  const [theory, series] = [theoryCost(experiment, points, workers), seriesCost(experiment, points.length)]
  const besides = 0.1 + theory.seconds + series.seconds
  const simulation = simulationCost(simulated, workers, began)
  const results = series.bytes + sum(points, (point) => resultBytes(experiment, point))
  return {
    seconds: besides + simulation.seconds,
    bytes: PROGRAM_BYTES + Math.max(theory.bytes, simulation.bytes) + results,
    updates: sum(simulated, (point) => point.spins * point.delta * point.end * point.trajectories),
  }
}
