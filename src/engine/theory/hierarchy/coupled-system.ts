import type { Point } from '../../experiment/point'
import { valueRange } from '../../experiment/schedule'
import type { Space, Vector } from '../../numerics/space'
import type { Resolvent, System } from '../../numerics/system'
import type { Equations, Rates, State } from '../equations'
import type { Legs } from '../legs'
import type { Basis } from './basis'
import { BorderedResolvent, type Jacobian } from './resolvent'

/** Errors are relative down to here, because a state that has all but vanished can grow again on cooling. */
export const SMALLEST_MAGNITUDE = 1e-180

const noRates = (): Rates => ({ x: 0, v: 0, amplitude: 0, gamma: 0 })

/**
 * A method's equations joined to the hierarchy. Its time counts from the start of `legs`. The head of a vector
 * holds x and v, or else the amplitude and a zero.
 */
export class CoupledSystem implements System {
  readonly space: Space
  private readonly state: State = {
    t: NaN,
    theta: NaN,
    force: 0,
    work: 0,
    x: 0,
    v: 0,
    amplitude: 0,
    c1: NaN,
    c2: NaN,
    form: 0,
  }
  private readonly rate = noRates()
  private readonly nudgedRate = noRates()
  /** What the Jacobian's border differentiates by. */
  private readonly inputs: ['amplitude' | 'x', 'v', 'c1', 'c2']
  private readonly jacobian: Jacobian
  private readonly delta: number
  /** A force moves even a state of size 0, so errors are measured against it too. */
  private readonly least: number

  constructor(
    private readonly equations: Equations,
    readonly basis: Basis,
    point: Point,
    private readonly legs: Legs,
    public form: number,
  ) {
    const { lowest, highest } = valueRange(point.force)
    const delta = (this.delta = point.delta)
    this.least = Math.max(
      SMALLEST_MAGNITUDE,
      Math.min(1, Math.max(-lowest, highest) + Math.abs(point.drive_amplitude)),
    )
    this.space = basis.space
    this.inputs = ['amplitude' in equations.start ? 'amplitude' : 'x', 'v', 'c1', 'c2']
    this.jacobian = { gain: 0, loss: 2 * delta, byGamma: this.space.vector(), border: new Float64Array(12) }
  }

  /** The object is reused by the next call. */
  read(elapsed: number, y: Vector): State {
    const { state } = this
    this.legs.read(elapsed, state)
    state.form = this.form
    // A method's type lets it read only one of these two, and plain stores are much quicker than a choice by name.
    state.x = state.amplitude = y.values[0]
    state.v = y.values[1]
    this.basis.readNearest(y, state)
    return state
  }

  derivative(elapsed: number, y: Vector, out: Vector): void {
    const { rate, delta } = this
    this.equations.rates(this.read(elapsed, y), rate)
    out.values[0] = this.headRate(rate)
    out.values[1] = rate.v
    this.basis.drift(y, delta * rate.gamma, 2 * delta, out)
  }

  magnitude(y: Vector): number {
    const most = Math.max(1, Math.abs(y.values[0]), Math.abs(y.values[1]))
    return Math.max(this.least, Math.min(most, this.space.norm(y)))
  }

  knownStiffness(): number {
    return this.equations.withoutSpins ? 0 : 2 * this.delta * (1 + Math.abs(this.rate.gamma))
  }

  linearise(elapsed: number, y: Vector): number {
    const { equations, rate, nudgedRate, inputs, jacobian, delta } = this
    const { border } = jacobian
    const state = this.read(elapsed, y)
    const least = 0.01 * this.magnitude(y)
    equations.rates(state, rate)
    const headRate = this.headRate(rate)
    for (let j = 0; j < inputs.length; j++) {
      const value = state[inputs[j]]
      const nudged = value + 1e-8 * Math.max(Math.abs(value), least)
      state[inputs[j]] = nudged
      equations.rates(state, nudgedRate)
      state[inputs[j]] = value
      border[j] = (this.headRate(nudgedRate) - headRate) / (nudged - value)
      border[4 + j] = (nudgedRate.v - rate.v) / (nudged - value)
      border[8 + j] = (nudgedRate.gamma - rate.gamma) / (nudged - value)
    }
    jacobian.gain = delta * rate.gamma
    this.basis.drift(y, delta, 0, jacobian.byGamma)
    return Math.max(
      this.knownStiffness(),
      Math.abs(border[0]),
      Math.abs(border[5]),
      Math.abs(delta * border[10]),
    )
  }

  resolvent(): Resolvent {
    return new BorderedResolvent(this.basis, this.jacobian)
  }

  private headRate(rate: Rates): number {
    return this.inputs[0] === 'x' ? rate.x : rate.amplitude
  }
}
