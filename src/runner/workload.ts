import { expandPoints, type Point } from '../engine/experiment/point'
import { sampleTimes } from '../engine/experiment/samples'
import type { Experiment } from '../engine/experiment/schema'
import { isTheory, type MethodName } from '../engine/model/methods'
import type { PointResult, Result, Series, Shard } from '../engine/result'
import { Simulation } from '../engine/stochastic/simulation'
import { VERSION } from '../engine/version'
import { Solution } from './solution'

/** One method at one point. */
export type Part = Solution | Simulation

/** The parts of an experiment that fall to one run, a method at a point each, and what is done of them. */
export class Workload {
  readonly theories: Solution[] = []
  readonly simulations: Simulation[] = []
  /** As it stands before this run has done any work. */
  readonly provenance: Result['provenance']
  private readonly rows: { point: Point; t: Float64Array; parts: Part[] }[]

  /** `previous` must be a result that the experiment continues. */
  constructor(
    readonly experiment: Experiment,
    readonly shard?: Shard,
    previous?: Result,
  ) {
    const { started = new Date().toISOString(), seconds = 0, versions = [] } = previous?.provenance ?? {}
    this.provenance = {
      version: VERSION,
      versions: [...new Set([...versions, VERSION])],
      started,
      seconds,
      workers: 0,
    }
    const grids = new Map<string, Float64Array>()
    this.rows = expandPoints(experiment).map((point) => {
      const grid = `${point.first} ${point.end} ${point.samples}`
      const t = grids.get(grid) ?? sampleTimes(point)
      grids.set(grid, t)
      const earlier = previous?.points[point.index].series ?? []
      const parts = experiment.methods.flatMap((method) => {
        const series = earlier.find((one) => one.method === method)
        return this.add(point, method, series) ?? []
      })
      return { point, t, parts }
    })
  }

  /** A `whole` result has the checkpoints. Unfinished simulations share their arrays with the workload. */
  result(form: 'whole' | 'live', provenance = this.provenance): Result {
    const states = new Set<Series['state']>()
    const points = this.rows.map(({ point, t, parts }): PointResult => {
      const series = parts.map((part) => part.series(form))
      for (const one of series) states.add(one?.state ?? 'partial')
      return { values: point.values, t, series: series.filter((one) => one !== undefined) }
    })
    const state = states.has('partial') ? 'partial' : states.has('failed') ? 'failed' : 'complete'
    return {
      experiment: this.experiment,
      state,
      ...(this.shard && { shard: this.shard }),
      points,
      provenance,
    }
  }

  private add(point: Point, method: MethodName, earlier?: Series): Part | undefined {
    const { shard } = this
    if (isTheory(method)) {
      if (shard && point.index % shard.count !== shard.index - 1) return undefined
      const solution = new Solution(point, method, earlier)
      this.theories.push(solution)
      return solution
    }
    const simulation = new Simulation(point, earlier?.ensemble, shard, this.provenance.versions[0])
    if (simulation.share[0] === simulation.share[1]) return undefined
    this.simulations.push(simulation)
    return simulation
  }
}
