import { restPosition } from '../equilibrium/rest'
import type { Point } from '../experiment/point'
import {
  coldRate,
  collapseTime,
  initialAmplitude,
  linearRate,
  logRandomPrefactor,
  randomRate,
} from '../laws/decay-laws'
import { LAWS } from '../laws/laws'
import { meanOf, type Window } from '../measure/series'
import type { Statistic } from '../measure/statistics/jackknife'
import { leastSquares } from '../measure/statistics/least-squares'
import type { ObservableName } from '../model/observables'

/** A sweep point at a constant temperature. */
export type Steady = Point & { theta: number }

/** A number of arXiv:1007.1806, and how to measure it in one of the gallery's experiments. */
export interface Claim {
  /** The experiment's file name in examples/, without `.toml`. */
  example: string
  name: string
  /** As the paper gives it. */
  paper: string
  /** Which sweep points to average over; all if absent. */
  select?(point: Steady): boolean
  formula?(point: Steady): number
  quantity: ObservableName
  window(point: Steady): Window
  /** Names the statistic. */
  how: string
  statistic: Statistic
}

const logLine = (t: Float64Array, values: Float64Array) => leastSquares(t, values.map(Math.log))

const lateMean = {
  quantity: 'x',
  formula: ({ theta }) => restPosition(theta),
  window: ({ end }) => ({ from: 0.9 * end, to: end }),
  how: 'Mean of x',
  statistic: (_t, values) => meanOf(values),
} satisfies Partial<Claim>

const exponentialRate = {
  quantity: 'amplitude',
  how: 'Exponential fit of R',
  statistic: (t, values) => -logLine(t, values).slope,
} satisfies Partial<Claim>

const exponentialPrefactor = {
  ...exponentialRate,
  statistic: (t, values) => Math.exp(logLine(t, values).intercept),
} satisfies Partial<Claim>

/** While R is in the upper half of its fall, far from the rounding at R ≈ θ. */
const linearStage = {
  quantity: 'amplitude',
  window: (point) => ({ from: 0, to: Math.round(collapseTime(point) / 2) }),
} satisfies Partial<Claim>

const collapse = {
  ...linearStage,
  formula: collapseTime,
  how: 'Zero of a linear fit of R',
  statistic(t, values) {
    const { intercept, slope } = leastSquares(t, values)
    return -intercept / slope
  },
} satisfies Partial<Claim>

const randomDecay = {
  ...exponentialRate,
  name: `Decay rate of R (${LAWS['random-decay'].label})`,
  paper: 'δ/θ',
  formula: ({ theta, delta }) => randomRate(theta, delta),
  // While the law puts R between θ/10 and θ/100: small enough to be linear, and well above the noise.
  window(point) {
    const logPrefactor = logRandomPrefactor(point.theta, initialAmplitude(point))
    const when = (amplitude: number) =>
      (logPrefactor - Math.log(amplitude)) / randomRate(point.theta, point.delta)
    return { from: Math.round(when(point.theta / 10)), to: Math.round(when(point.theta / 100)) }
  },
} satisfies Partial<Claim>

const envelope = {
  example: 'figure-5',
  select: (point) => initialAmplitude(point) > 0,
  window: ({ delta }) => ({ from: 0, to: 3 / delta }),
} satisfies Partial<Claim>

const coldDecay = {
  example: 'figure-7',
  window: ({ end }) => ({ from: 5000, to: end }),
} satisfies Partial<Claim>

export const CLAIMS: Claim[] = [
  {
    ...collapse,
    example: 'figure-3',
    name: 'Collapse time t₀ at r = 0',
    paper: '80.09',
    select: ({ r, delta }) => r === 0 && delta === 0.01,
  },
  { ...collapse, example: 'figure-3f', name: 'Collapse time t₀ at r = 0.001', paper: '80.09' },
  { ...lateMean, example: 'figure-4a', name: 'Rest position at θ = 0.995', paper: '0.122' },
  { ...lateMean, example: 'figure-4b', name: 'Rest position at θ = 0.98', paper: '0.24' },
  {
    ...exponentialPrefactor,
    ...envelope,
    name: 'Prefactor of the envelope 0.1 exp(−τ)',
    paper: '0.1',
    formula: initialAmplitude,
  },
  {
    ...exponentialRate,
    ...envelope,
    name: `Decay rate of that envelope (${LAWS['critical-decay'].label})`,
    paper: 'δ',
    formula: ({ delta }) => delta,
  },
  { ...lateMean, example: 'figure-7', name: 'Rest position at θ = 0.37', paper: '0.99' },
  {
    ...exponentialRate,
    ...coldDecay,
    name: `Decay rate of R (${LAWS['cold-decay'].label})`,
    paper: '4.36e-6; fit 4.39e-6',
    formula: ({ theta, delta }) => coldRate(theta, delta),
  },
  { ...exponentialPrefactor, ...coldDecay, name: 'Prefactor of that decay', paper: '0.045' },
  { ...randomDecay, example: 'figure-8ab' },
  {
    ...linearStage,
    example: 'figure-9ab',
    name: `Linear fall of R (${LAWS['linear-decay'].label})`,
    paper: '2δ/π',
    formula: ({ delta }) => linearRate(delta),
    how: 'Linear fit of R',
    statistic: (t, values) => -leastSquares(t, values).slope,
  },
  { ...randomDecay, example: 'figure-9ab' },
]
