import type { Leg } from '../../experiment/schedule'
import type { Space, Vector } from '../../numerics/space'
import type { Resolvent, System } from '../../numerics/system'
import type { Equations, Rates, State } from '../equations'
import type { Basis } from './basis'
import { BorderedResolvent, type Jacobian } from './resolvent'

const INPUTS = ['first', 'second', 'c1', 'c2'] as const
/** Errors are relative down to here, because a state that has all but vanished can grow again on cooling. */
const SMALLEST_MAGNITUDE = 1e-180

/** A method's equations joined to the hierarchy. Its time counts from the start of `leg`. */
export class CoupledSystem implements System {
  readonly space: Space
  private readonly state: State = { first: NaN, second: NaN, c1: NaN, c2: NaN, theta: NaN }
  private readonly rate: Rates = { first: 0, second: 0, gamma: 0 }
  private readonly jacobian: Jacobian

  constructor(
    private readonly equations: Equations,
    readonly basis: Basis,
    private readonly delta: number,
    public leg: Leg,
  ) {
    this.space = basis.space
    this.jacobian = { gain: 0, loss: 2 * delta, byGamma: this.space.vector(), border: new Float64Array(12) }
  }

  /** The object is reused by the next call. */
  read(t: number, y: Vector): State {
    const { state } = this
    const { from, to, valueFrom, valueTo } = this.leg
    state.first = y.values[0]
    state.second = y.values[1]
    state.theta = valueFrom + (valueTo - valueFrom) * (t / (to - from))
    this.basis.readNearest(y, state)
    return state
  }

  derivative(t: number, y: Vector, out: Vector): void {
    const { rate, delta } = this
    this.equations.rates(this.read(t, y), rate)
    out.values[0] = rate.first
    out.values[1] = rate.second
    this.basis.drift(y, delta * rate.gamma, 2 * delta, out)
  }

  magnitude(y: Vector): number {
    const most = Math.max(1, Math.abs(y.values[0]), Math.abs(y.values[1]))
    return Math.max(SMALLEST_MAGNITUDE, Math.min(most, this.space.norm(y)))
  }

  knownStiffness(): number {
    return this.equations.withoutSpins ? 0 : 2 * this.delta * (1 + Math.abs(this.rate.gamma))
  }

  linearise(t: number, y: Vector): number {
    const { equations, rate, jacobian, delta } = this
    const { border } = jacobian
    const state = this.read(t, y)
    const least = 0.01 * this.magnitude(y)
    equations.rates(state, rate)
    const { first, second, gamma } = rate
    const known = this.knownStiffness()
    for (let j = 0; j < INPUTS.length; j++) {
      const value = state[INPUTS[j]]
      const nudged = value + 1e-8 * Math.max(Math.abs(value), least)
      state[INPUTS[j]] = nudged
      equations.rates(state, rate)
      state[INPUTS[j]] = value
      border[j] = (rate.first - first) / (nudged - value)
      border[4 + j] = (rate.second - second) / (nudged - value)
      border[8 + j] = (rate.gamma - gamma) / (nudged - value)
    }
    jacobian.gain = delta * gamma
    this.basis.drift(y, delta, 0, jacobian.byGamma)
    return Math.max(known, Math.abs(border[0]), Math.abs(border[5]), Math.abs(delta * border[10]))
  }

  resolvent(): Resolvent {
    return new BorderedResolvent(this.basis, this.jacobian)
  }
}
