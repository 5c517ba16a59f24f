import type { Point } from '../../experiment/point'
import { METHODS } from '../../model/methods'
import { WeightedSpace, type Vector } from '../../numerics/space'
import type { Resolvent, System } from '../../numerics/system'
import { HEAD } from '../hierarchy/basis'
import type { Legs } from '../legs'
import type { Conditions } from '../oscillator'
import type { RowName, StateLayout } from './state'

const LEAST_MEAN = METHODS['linear-noise'].leastSize as number
/** The noise of a chain with hardly any walls is a small difference, and rounding shows in it. */
const LEAST_COVARIANCE = 1e-5
/** The covariance swings twice as fast as x. With this much more tolerance, it takes no shorter steps. */
const LOOSER = 300
const LOOSEST = 1e-5

/** The mean, its corrections and the covariance, as one system. Its time counts from the start of `legs`. */
export class NoiseSystem implements System {
  readonly space: WeightedSpace
  readonly implicitCost: number
  private readonly now: Conditions = { t: NaN, theta: NaN, force: NaN }
  private readonly tables: Vector[]
  private readonly unused: Vector

  constructor(
    private readonly point: Point,
    readonly layout: StateLayout,
    private readonly legs: Legs,
  ) {
    const { groups, rowLength, pairsStart, length } = layout
    const rows = [
      layout.part('mean'),
      layout.part('shift'),
      layout.part('correction'),
      layout.part('withX', 'withV'),
    ]
    const space = (this.space = new WeightedSpace([...rows, { from: pairsStart, to: length, weight: 1 }]))
    this.tables = Array.from({ length: 6 }, () => space.vector(rowLength))
    this.tables[0].values.set(groups.map(({ cosine }) => cosine))
    this.tables[1].values.set(groups.map(({ source }) => source))
    space.routines.setUpNoise(
      groups.length,
      8 * rowLength,
      this.tables[0].address,
      point.delta,
      Number(point.clamped),
    )
    this.unused = space.vector()
    // Measured. It grows with the groups because each step factors dense matrices.
    this.implicitCost = 2 + Math.min(3, groups.length / 32)
  }

  /** The object is reused by the next call. */
  conditions(elapsed: number): Conditions {
    this.legs.read(elapsed, this.now)
    return this.now
  }

  derivative(elapsed: number, y: Vector, out: Vector): void {
    const { theta, force } = this.conditions(elapsed)
    this.space.routines.driftNoise(out.address, y.address, theta, force)
  }

  /** Each part's error is measured against its own size, so this sets the weights of the norm. */
  magnitude(y: Vector): number {
    const { space, point } = this
    const [mean, shift, correction, oscillator, pairs] = space.parts
    const weight = Math.min(1, Math.max(1 / LOOSER, point.tolerance / LOOSEST))
    const most = Math.max(1, Math.abs(y.values[0]), Math.abs(y.values[1]))
    const pushed = Math.min(1, this.forceSize())
    const ofPairs = space.normOf(pairs, y) + LEAST_COVARIANCE
    const ofOscillator = space.normOf(oscillator, y) + 1e-3 * ofPairs
    mean.weight = 1 / Math.max(LEAST_MEAN, pushed, Math.min(most, space.normOf(mean, y)))
    pairs.weight = weight / ofPairs
    oscillator.weight = weight / ofOscillator
    shift.weight = weight / (space.normOf(shift, y) + ofPairs + ofOscillator)
    // It only estimates an error, and should never be what shortens a step.
    correction.weight = point.tolerance / (space.normOf(correction, y) + 1 / shift.weight)
    return 1
  }

  /** The pairs decay twice as fast as the groups, of which the first two are the fastest and the slowest. */
  knownStiffness(): number {
    const decays = this.tables[2].values
    return 2 * Math.max(decays[0], decays[1])
  }

  linearise(elapsed: number, y: Vector): number {
    this.derivative(elapsed, y, this.unused)
    // At rest, explicit steps are also held back by the swing of the covariance.
    return Math.max(this.knownStiffness(), this.point.clamped ? 0 : 2)
  }

  resolvent(): Resolvent {
    const { routines } = this.space
    const { address } = this.space.vector(routines.noiseResolventLength())
    return {
      factor: (re, im) => void routines.factorNoise(address, re, im),
      solve: (re, im) => void routines.solveNoise(address, re.address, im.address),
    }
  }

  /** A row's entry for x, v, C₁ or C₂. */
  x({ values }: Vector, row: RowName): number {
    return values[this.layout.start(row)]
  }

  v({ values }: Vector, row: RowName): number {
    return values[this.layout.start(row) + 1]
  }

  c1({ address }: Vector, row: RowName): number {
    return this.space.routines.sumGroups(address + 8 * this.layout.start(row))
  }

  c2({ values }: Vector, row: RowName): number {
    const first = this.layout.start(row) + HEAD
    return this.layout.groups.reduce((sum, { cosine }, k) => sum + 2 * cosine * values[first + k], 0)
  }

  /** N Var C₁. */
  c1Variance({ address }: Vector): number {
    return this.space.routines.sumPairs(address + 8 * this.layout.pairsStart)
  }

  /** A force moves even a state of size 0, so errors are measured against it too. */
  private forceSize(): number {
    const { valueFrom, valueTo } = this.legs.force
    return Math.max(Math.abs(valueFrom), Math.abs(valueTo)) + Math.abs(this.point.drive_amplitude)
  }
}
