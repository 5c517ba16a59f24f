import type { Progress } from '../engine/progress'
import { theorySeconds } from '../engine/theory/cost'
import { unitSeconds } from '../engine/stochastic/cost'
import { sizeOf } from '../engine/stochastic/ranges'
import type { Dispatcher } from './dispatcher'
import type { Worksheet } from './worksheet'

/** The rate is taken over this much of the recent past. */
const MEMORY_SECONDS = 120

/** Measures a run's progress, with each cell weighted by its forecast time. */
export class Gauge {
  private readonly unitWeights: number[]
  private readonly history: { seconds: number; fraction: number }[] = []
  private highest = 0

  constructor(
    private readonly sheet: Worksheet,
    private readonly dispatcher: Dispatcher,
  ) {
    this.unitWeights = sheet.simulations.map(({ point, account }) => unitSeconds(point, account.plan))
  }

  read(): Progress {
    const { sheet, dispatcher } = this
    const trajectories = { done: 0, total: 0 }
    let [left, total] = [0, 0]
    const solved = new Map([...dispatcher.solving].map(({ cell, control }) => [cell, control.fraction[0]]))
    for (const cell of sheet.theories) {
      const weight = theorySeconds(cell.method, cell.point)
      total += weight
      if (!cell.series || cell.series.state === 'partial') left += weight * (1 - (solved.get(cell) ?? 0))
    }
    sheet.simulations.forEach((cell, i) => {
      const { account } = cell
      const remaining = account.remaining()
      const begun = new Map(account.begun())
      for (const job of dispatcher.simulating) {
        const [unit, fraction] = job.at
        if (job.cell === cell && begun.has(unit)) begun.set(unit, Math.max(fraction, begun.get(unit) ?? 0))
      }
      const units = [...begun.values()].reduce((sum, fraction) => sum - fraction, sizeOf(remaining))
      total += this.unitWeights[i] * sizeOf([account.share])
      if (cell.isOpen) left += this.unitWeights[i] * units
      const size = account.trajectoriesIn([account.share])
      trajectories.total += size
      trajectories.done += size - account.trajectoriesIn(remaining)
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
