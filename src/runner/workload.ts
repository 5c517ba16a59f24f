import { expandPoints, type Point } from '../engine/experiment/point'
import { sampleTimes } from '../engine/experiment/samples'
import type { Experiment } from '../engine/experiment/schema'
import { isTheory, type MethodName, type TheoryName } from '../engine/model/methods'
import type { PointResult, Result, Series, Shard } from '../engine/result'
import { Simulation } from '../engine/stochastic/simulation'

/** One theory at one point, and what there is of it. */
export interface Solution {
  point: Point
  method: TheoryName
  series?: Series
}

/** The parts of an experiment that fall to one run, a method at a point each, and what is done of them. */
export class Workload {
  readonly theories: Solution[] = []
  readonly simulations: Simulation[] = []
  private readonly began?: string
  private readonly rows: { point: Point; t: Float64Array; parts: (Solution | Simulation)[] }[]

  /** `previous` must be a result that the experiment continues. */
  constructor(
    readonly experiment: Experiment,
    readonly shard?: Shard,
    previous?: Result,
  ) {
    this.began = previous?.provenance.versions[0]
    const grids = new Map<number, Float64Array>()
    this.rows = expandPoints(experiment).map((point) => {
      const t = grids.get(point.end) ?? sampleTimes(point)
      grids.set(point.end, t)
      const earlier = previous?.points[point.index].series ?? []
      const parts = experiment.methods.flatMap((method) => {
        const series = earlier.find((one) => one.method === method)
        return this.add(point, method, series) ?? []
      })
      return { point, t, parts }
    })
  }

  /** A `whole` result has the checkpoints. Unfinished simulations share their arrays with the workload. */
  result(form: 'whole' | 'live', provenance: Result['provenance']): Result {
    const states = new Set<Series['state']>()
    const points = this.rows.map(({ point, t, parts }): PointResult => {
      const series = parts.map((part) => (part instanceof Simulation ? part.series(form) : part.series))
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

  private add(point: Point, method: MethodName, earlier?: Series): Solution | Simulation | undefined {
    const { shard } = this
    if (isTheory(method)) {
      if (shard && point.index % shard.count !== shard.index - 1) return undefined
      const solution = { point, method, series: earlier?.state === 'failed' ? toRetry(earlier) : earlier }
      this.theories.push(solution)
      return solution
    }
    const simulation = new Simulation(point, earlier?.ensemble, shard, this.began)
    if (simulation.share[0] === simulation.share[1]) return undefined
    this.simulations.push(simulation)
    return simulation
  }
}

function toRetry({ error, ...series }: Series): Series | undefined {
  return series.columns.x && { ...series, state: 'partial' }
}

/** It keeps whatever had been computed `before`. */
export function failedSeries(method: MethodName, error: string, before?: Series): Series {
  return { method, columns: {}, notes: [], provenance: {}, ...before, state: 'failed', error }
}
