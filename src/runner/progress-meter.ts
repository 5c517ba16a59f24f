import { sizeOf } from '../engine/ensemble/ranges'
import type { Progress } from '../engine/progress'
import { unitSeconds } from '../engine/stochastic/cost'
import { timeOf } from '../engine/theory/checkpoint'
import { theorySeconds } from '../engine/theory/cost'
import type { Dispatcher } from './dispatcher'
import type { Workload } from './workload'

/** The rate is taken over this much of the recent past. */
const MEMORY_SECONDS = 120

/** Measures a run's progress, with each part weighted by its forecast time. */
export class ProgressMeter {
  private readonly theoryWeights: number[]
  private readonly unitWeights: number[]
  private readonly history: { seconds: number; fraction: number }[] = []
  private highest = 0

  constructor(
    private readonly workload: Workload,
    private readonly dispatcher: Dispatcher,
  ) {
    this.theoryWeights = workload.theories.map(({ method, point }) => theorySeconds(method, point))
    this.unitWeights = workload.simulations.map(({ point, plan }) => unitSeconds(point, plan))
  }

  read(): Progress {
    const { workload, dispatcher } = this
    const trajectories = { done: 0, total: 0 }
    let [left, total] = [0, 0]
    const times = new Map(dispatcher.tasks.map(({ part, control }) => [part, control.time[0]]))
    workload.theories.forEach((solution, i) => {
      const { method, point, latest: series } = solution
      total += this.theoryWeights[i]
      if (!solution.isOpen) return
      const t = Math.max(times.get(solution) ?? 0, series?.checkpoint ? timeOf(series.checkpoint) : 0)
      left += this.theoryWeights[i] - (t > 0 ? theorySeconds(method, point, t) : 0)
    })
    workload.simulations.forEach((simulation, i) => {
      const remaining = simulation.remaining()
      const begun = new Map(simulation.begunFractions())
      for (const { part, at } of dispatcher.tasks) {
        if (part === simulation && at && begun.has(at.unit))
          begun.set(at.unit, Math.max(at.fraction, begun.get(at.unit) ?? 0))
      }
      const units = [...begun.values()].reduce((sum, fraction) => sum - fraction, sizeOf(remaining))
      total += this.unitWeights[i] * sizeOf([simulation.share])
      if (simulation.isOpen) left += this.unitWeights[i] * units
      const size = simulation.trajectoriesIn([simulation.share])
      trajectories.total += size
      trajectories.done += size - simulation.trajectoriesIn(remaining)
    })
    this.highest = Math.max(this.highest, total > 0 ? 1 - left / total : 1)
    return { fraction: this.highest, secondsLeft: this.secondsLeft(this.highest), trajectories }
  }

  private secondsLeft(fraction: number): number | undefined {
    const { history } = this
    const seconds = performance.now() / 1000
    if (fraction !== history.at(-1)?.fraction) history.push({ seconds, fraction })
    while (history.length > 10 && seconds - history[0].seconds > MEMORY_SECONDS) history.shift()
    const [first, last] = [history[0], history[history.length - 1]]
    if (first === last) return undefined
    return ((1 - fraction) * (last.seconds - first.seconds)) / (last.fraction - first.fraction)
  }
}
