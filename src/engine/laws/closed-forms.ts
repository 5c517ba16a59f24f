import { criticalRestPosition, deepestRest, restPosition } from '../equilibrium/rest'
import { restPositions } from '../equilibrium/wells'
import type { OverlayName } from '../experiment/charts'
import { initialCorrelations, type Point } from '../experiment/point'
import { valueAt, valueRange } from '../experiment/schedule'
import { lastReached } from '../measure/series'
import { OBSERVABLE_NAMES, OBSERVABLES, wallsOf, type ObservableName } from '../model/observables'
import { clampedRelaxation, MOST_CORRELATIONS } from './clamped'
import { restingValues, valueAtRest } from './conditions'
import {
  coldRate,
  collapseTime,
  initialAmplitude,
  linearRate,
  logRandomPrefactor,
  randomRate,
} from './decay-laws'
import { lawAllows, termsOf } from './laws'
import { orderedTail, zeroTemperatureCorrelation, zeroTemperatureTail } from './zero-temperature'

/** A curve in t, NaN where it has no meaning and drawn with its negative too if `mirrored`; or a moment to mark. */
export type Shape = Curve | { time: number }

interface Curve {
  at(t: number): number
  mirrored: boolean
  /** What to draw in place of `at`, where a force makes the two wells differ. */
  branches?: ((t: number) => number)[]
}

/** A computed amplitude, for a law that gives a rate and no prefactor. */
export interface ComputedAmplitude {
  t: Float64Array
  amplitude: Float64Array
}

export interface ClosedForm {
  /** Completes the sentence "It holds …". */
  range: string
  quantities: ObservableName[]
  /** What it needs of a point, besides having no term that the law does not allow. */
  needs?(point: Point): boolean
  /** Whether the point lies in the range. Outside it the shape can still be drawn. */
  applies(point: Point): boolean
  /** If it holds only for some sizes of the oscillation, those between which a chart draws it. */
  amplitudes?(point: Point): [least: number, most: number]
  shape(point: Point, quantity: ObservableName, computed?: ComputedAmplitude): Shape
}

const fixed = (point: Point): boolean => typeof point.theta === 'number'
const theta = (point: Point) => valueAt(point.theta, 0)
const initialC1 = (point: Point) => initialCorrelations(point, 1)[0]
/** The well that a cold chain orders into. */
export const coldSide = (point: Point): number =>
  Math.sign((point.clamped ? 0 : initialC1(point)) || point.x0) || 1
const order = (quantity: ObservableName) => OBSERVABLES[quantity].restPower ?? 1

const isCold = (point: Point): boolean => fixed(point) && theta(point) <= 0.4
const staysInWell = (point: Point): boolean =>
  point.clamped
    ? fixed(point) && Math.abs(point.x0) >= 2.5 * theta(point)
    : isCold(point) && initialAmplitude(point) < Math.abs(initialC1(point))
const startsRandom = (point: Point): boolean =>
  fixed(point) && point.delta <= 0.1 && Math.abs(initialC1(point)) < 0.05 * initialAmplitude(point)

const OSCILLATING: ObservableName[] = [
  'amplitude',
  ...OBSERVABLE_NAMES.filter((name) => OBSERVABLES[name].oscillates),
]

function envelope(quantity: ObservableName, at: (t: number) => number): Shape {
  return { at, mirrored: quantity !== 'amplitude' }
}

function restShape(position: (theta: number) => number): ClosedForm['shape'] {
  return (point, quantity) => {
    const constant = fixed(point) ? position(theta(point)) : undefined
    const at = (t: number) => (constant ?? position(valueAt(point.theta, t))) ** order(quantity)
    return { at, mirrored: order(quantity) % 2 === 1 }
  }
}

/** The wells under the scheduled force of the moment. A drive swings about them. */
function heldRestShape(point: Point, quantity: ObservableName): Shape {
  if (point.clamped) return { at: (t) => restingValues(point, quantity, t)[0], mirrored: false }
  const inWell = (choose: (theta: number, force: number) => number) => (t: number) => {
    const now = valueAt(point.theta, t)
    return valueAtRest(quantity, choose(now, valueAt(point.force, t)), now)
  }
  // Each side's curve breaks off where its well vanishes, so that no line joins one well to the other.
  const onSide = (side: number) => (now: number, force: number) => {
    const roots = restPositions(now, force)
    const x = roots[side > 0 ? roots.length - 1 : 0]
    return (now < 1 ? side * x : side) > 0 ? x : NaN
  }
  return { at: inWell(deepestRest), mirrored: false, branches: [1, -1].map((side) => inWell(onSide(side))) }
}

/** The prefactor that lays exp(−rate·t) on the later half of the computed amplitude. */
function prefactorOn(computed: ComputedAmplitude | undefined, rate: number): number | undefined {
  if (!computed) return undefined
  const last = lastReached(computed.amplitude)
  let sum = 0
  let count = 0
  for (let i = Math.max(0, last >> 1); i <= last; i++) {
    if (!(computed.amplitude[i] > 0)) continue
    sum += Math.log(computed.amplitude[i]) + rate * computed.t[i]
    count++
  }
  return count > 0 ? Math.exp(sum / count) : undefined
}

const FORMS: Record<OverlayName, ClosedForm> = {
  rest: {
    range: 'at long times, as N → ∞',
    quantities: ['x', 'c1', 'c2'],
    applies: () => true,
    shape: (point, quantity) =>
      (termsOf(point).length === 0 ? restShape(restPosition) : heldRestShape)(point, quantity),
  },
  'critical-rest': {
    range: 'just below θ = 1',
    quantities: ['x', 'c1', 'c2'],
    applies: (point) => valueRange(point.theta).lowest >= 0.9,
    shape: restShape(criticalRestPosition),
  },
  'critical-decay': {
    range: 'near θ = 1, for small δ',
    quantities: OSCILLATING,
    applies: (point) => fixed(point) && theta(point) >= 0.95 && theta(point) <= 1.05 && point.delta <= 0.1,
    shape(point, quantity) {
      const start = initialAmplitude(point)
      return envelope(quantity, (t) => start * Math.exp(-point.delta * t))
    },
  },
  'zero-temperature': {
    range: 'at low θ, while R < |C₁|',
    quantities: ['c1', 'c2'],
    applies: staysInWell,
    shape: (point, quantity) => ({
      at: (t) => zeroTemperatureCorrelation(point, coldSide(point), order(quantity), point.delta * t),
      mirrored: false,
    }),
  },
  'zero-temperature-tail': {
    range: 'at low θ, for τ ≫ 1, while R < |C₁|',
    quantities: ['c1', 'c2'],
    applies: (point) => staysInWell(point) && (point.correlations !== undefined || Math.abs(point.r) < 1),
    shape(point, quantity) {
      const { correlations = [], delta, end } = point
      const n = order(quantity)
      const ordered = Math.abs(correlations.at(-1) ?? 0) === 1 && correlations.length ** 2 > 50 * delta * end
      const tail = (tau: number) =>
        ordered
          ? orderedTail(correlations, coldSide(point), n, tau)
          : zeroTemperatureTail(coldSide(point), n, tau)
      return { at: (t) => (delta * t >= (n * n) / 2 ? tail(delta * t) : NaN), mirrored: false }
    },
  },
  'cold-decay': {
    range: 'at low θ and small δ, once the chain has ordered',
    quantities: OSCILLATING,
    applies: (point) => isCold(point) && point.delta <= 0.1,
    shape(point, quantity, computed) {
      const rate = coldRate(theta(point), point.delta)
      const prefactor = prefactorOn(computed, rate) ?? initialAmplitude(point)
      return envelope(quantity, (t) => prefactor * Math.exp(-rate * t))
    },
  },
  'random-decay': {
    range: 'from random spins at small δ, once R ≪ θ',
    quantities: OSCILLATING,
    applies: startsRandom,
    amplitudes: (point) => [0, 2 * theta(point)],
    shape(point, quantity) {
      const start = initialAmplitude(point)
      const logPrefactor = logRandomPrefactor(theta(point), start)
      return envelope(quantity, (t) => {
        const amplitude = Math.exp(logPrefactor - randomRate(theta(point), point.delta) * t)
        return amplitude <= 1.5 * start ? amplitude : NaN
      })
    },
  },
  'linear-decay': {
    range: 'from random spins at small δ, while R ≫ θ',
    quantities: OSCILLATING,
    applies: (point) => startsRandom(point) && initialAmplitude(point) > theta(point),
    amplitudes: (point) => [theta(point) / 2, Infinity],
    shape(point, quantity) {
      const end = collapseTime(point)
      return envelope(quantity, (t) => (t <= end ? linearRate(point.delta) * (end - t) : NaN))
    },
  },
  collapse: {
    range: 'from random spins at small δ, if R(0) ≫ θ',
    quantities: ['x', 'c1', 'c2', ...OSCILLATING],
    applies: (point) => startsRandom(point) && initialAmplitude(point) > theta(point),
    shape: (point) => ({ time: collapseTime(point) }),
  },
  'clamped-chain': {
    range: 'exactly, for a clamped oscillator at a constant θ',
    quantities: ['c1', 'c2'],
    needs: (point) => point.clamped && fixed(point) && (point.correlations?.length ?? 0) <= MOST_CORRELATIONS,
    applies: () => true,
    shape(point, quantity) {
      const at = clampedRelaxation({ ...point, theta: theta(point) }, order(quantity))
      return { at: (t) => at(point.delta * t), mirrored: false }
    },
  },
}

/** A law of C₁ is also one of the walls. */
function withWalls(form: ClosedForm): ClosedForm {
  function shape(point: Point, quantity: ObservableName, computed?: ComputedAmplitude): Shape {
    const own = form.shape(point, quantity === 'walls' ? 'c1' : quantity, computed)
    if (quantity !== 'walls' || 'time' in own) return own
    const { at, mirrored, branches = mirrored ? [at, (t: number) => -at(t) || NaN] : [at] } = own
    const walls = (c1: Curve['at']) => (t: number) => wallsOf(c1(t))
    return { at: walls(at), mirrored: false, branches: branches.map(walls) }
  }
  return form.quantities.includes('c1') ? { ...form, quantities: [...form.quantities, 'walls'], shape } : form
}

export const CLOSED_FORMS = Object.fromEntries(
  Object.entries(FORMS).map(([name, form]) => [name, withWalls(form)]),
) as typeof FORMS

/** Whether a closed form is about this point's model, so that it may be drawn or listed. */
export function describes(name: OverlayName, point: Point): boolean {
  return lawAllows(name, point) && (CLOSED_FORMS[name].needs?.(point) ?? true)
}
