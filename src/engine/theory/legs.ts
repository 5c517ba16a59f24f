import { driveAt } from '../experiment/force'
import type { Point } from '../experiment/point'
import { legsFrom, type Leg } from '../experiment/schedule'
import { sin } from '../numerics/elementary'
import type { Conditions } from './oscillator'

/** The time up to the next knot of either schedule, over which θ and the scheduled force are linear. */
export class Legs {
  from = 0
  to = 0
  theta!: Leg
  force!: Leg

  constructor(private readonly point: Point) {
    this.begin(0)
  }

  begin(from: number): void {
    const { theta, force } = legsFrom(this.point, from, this.point.end)
    this.theta = theta
    this.force = force
    this.from = from
    this.to = theta.to
  }

  /** Fills in the conditions at a time counted from `from`. */
  read(elapsed: number, out: Conditions): void {
    const { from, to, theta, force } = this
    const share = elapsed / (to - from)
    out.t = from + elapsed
    out.theta = theta.valueFrom + (theta.valueTo - theta.valueFrom) * share
    out.force = force.valueFrom + (force.valueTo - force.valueFrom) * share + driveAt(this.point, out.t, sin)
  }
}
