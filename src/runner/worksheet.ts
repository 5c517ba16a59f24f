import { expandPoints, sampleTimes, type Point } from '../engine/experiment/point'
import type { Experiment } from '../engine/experiment/schema'
import type { MethodName, TheoryName } from '../engine/model/methods'
import type { PointResult, Result, Series, Shard } from '../engine/result'
import { Account } from '../engine/stochastic/account'

export interface TheoryCell {
  point: Point
  method: TheoryName
  series?: Series
}

export class SimulationCell {
  readonly method = 'stochastic'
  private failure?: string
  private cached?: { whole: Series; live: Series }

  constructor(readonly account: Account) {}

  get point(): Point {
    return this.account.point
  }

  get isOpen(): boolean {
    return this.failure === undefined && this.account.remaining().length > 0
  }

  /** To be called whenever the account has changed. */
  touch(): void {
    this.cached = undefined
  }

  fail(error: string): void {
    this.failure = error
    this.touch()
  }

  /** `live` leaves out the ledger. */
  series(form: 'whole' | 'live'): Series | undefined {
    const { account, failure } = this
    if (account.isBlank && failure === undefined) return undefined
    if (!this.cached) {
      const series = account.series()
      const whole: Series = failure === undefined ? series : { ...series, state: 'failed', error: failure }
      const { ledger, ...ensemble } = series.ensemble
      this.cached = { whole, live: { ...whole, ensemble } }
    }
    return this.cached[form]
  }
}

/** The cells of an experiment that fall to one run, a method at a point each, and what is in them so far. */
export class Worksheet {
  readonly theories: TheoryCell[] = []
  readonly simulations: SimulationCell[] = []
  private readonly rows: { point: Point; t: Float64Array; cells: (TheoryCell | SimulationCell)[] }[]

  /** `previous` must be a result that the experiment continues. */
  constructor(
    readonly experiment: Experiment,
    readonly shard?: Shard,
    previous?: Result,
  ) {
    const grids = new Map<number, Float64Array>()
    this.rows = expandPoints(experiment).map((point) => {
      const t = grids.get(point.end) ?? sampleTimes(point)
      grids.set(point.end, t)
      const earlier = previous?.points[point.index].series ?? []
      const cells = experiment.methods.flatMap((method) => {
        const series = earlier.find((one) => one.method === method)
        return this.addCell(point, method, series) ?? []
      })
      return { point, t, cells }
    })
  }

  /** A `whole` result has the ledgers. Unfinished simulations share their arrays with the worksheet. */
  result(form: 'whole' | 'live', provenance: Result['provenance']): Result {
    const states = new Set<Series['state']>()
    const points = this.rows.map(({ point, t, cells }): PointResult => {
      const series = cells.map((cell) => (cell instanceof SimulationCell ? cell.series(form) : cell.series))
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

  private addCell(
    point: Point,
    method: MethodName,
    earlier?: Series,
  ): TheoryCell | SimulationCell | undefined {
    const { shard } = this
    if (method === 'stochastic') {
      const cell = new SimulationCell(new Account(point, earlier?.ensemble, shard))
      if (cell.account.share[0] === cell.account.share[1]) return undefined
      this.simulations.push(cell)
      return cell
    }
    if (shard && point.index % shard.count !== shard.index - 1) return undefined
    const cell = { point, method, series: earlier?.state === 'failed' ? undefined : earlier }
    this.theories.push(cell)
    return cell
  }
}

export function failedSeries(method: MethodName, error: string): Series {
  return { method, state: 'failed', error, columns: {}, notes: [], provenance: {} }
}
