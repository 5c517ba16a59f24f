import { formatNumber, inWords } from '../engine/experiment/field'
import { givenValue, isSet } from '../engine/experiment/sweep'
import {
  isPhysical,
  PARAMETER_NAMES,
  PARAMETERS,
  symbolOf,
  type ParameterName,
  type SweepKey,
} from '../engine/model/parameters'
import { expandPoints } from '../engine/experiment/point'
import { isTheory, METHODS, simulates, SIMULATION, type MethodName } from '../engine/model/methods'
import type { Result } from '../engine/result'
import { KERNELS, type KernelName } from '../engine/stochastic/kernels'

/** These have a sentence of their own. Any other physical parameter that is set is listed with θ and δ. */
const OF_START_AND_END: ParameterName[] = ['x0', 'v0', 'r', 'correlations', 'end', 'endTau', 'samples']

const PAPER_BIBTEX = `@misc{bonilla2010nonequilibrium,
  author        = {Bonilla, L. L. and Prados, A. and Carpio, A.},
  title         = {Nonequilibrium dynamics of a fast oscillator coupled to {Glauber} spins},
  year          = {2010},
  eprint        = {1007.1806},
  archivePrefix = {arXiv}
}`

const programBibtex = (version: string) => `@misc{glauberlab,
  author = {{The Glauber Lab contributors}},
  title  = {{Glauber Lab}},
  note   = {Version ${version.replace(/[^\w.+-]/g, '')}}
}`

/** The distinct values, or their range if they are many. */
function listValues(numbers: number[]): string {
  const values = [...new Set(numbers)].sort((a, b) => a - b).map(formatNumber)
  return values.length > 8 ? `${values[0]} to ${values.at(-1)} (${values.length} values)` : values.join(', ')
}

function recorded(result: Result, method: MethodName, key: string): (string | number)[] {
  return result.points.flatMap(
    ({ series }) => series.find((one) => one.method === method)?.provenance[key] ?? [],
  )
}

const numbers = (values: (string | number)[]) =>
  values.filter((value): value is number => typeof value === 'number' && value > 0)

function* sentences(result: Result): Generator<string> {
  const { initial, time, methods, stochastic, ode, cases, escape } = result.experiment
  const points = expandPoints(result.experiment)
  const of = (key: ParameterName) => listValues(points.map((point) => Number(point[key])))

  const setting = (name: ParameterName) => {
    const [value, symbol, label] = [
      givenValue(result.experiment, name),
      symbolOf(name),
      PARAMETERS[name].label.toLowerCase(),
    ]
    if (!Array.isArray(value))
      return `${label} ${symbol} = ${typeof points[0][name] === 'number' ? of(name) : value}`
    const knots = value.map((knot) => `(${knot.map(formatNumber).join(', ')})`)
    return `a ${label} ${symbol} that is linear between the points (t, ${symbol}) = ${knots.join(', ')}`
  }
  const physical = PARAMETER_NAMES.filter((name) => isPhysical(name) && isSet(result.experiment, name))
  const settings = physical.filter((name) => !OF_START_AND_END.includes(name)).map(setting)
  yield `We studied a harmonic oscillator coupled to a ring of Ising spins with Glauber dynamics (Bonilla, Prados and Carpio, arXiv:1007.1806), using Glauber Lab ${result.provenance.version}, at ${inWords(settings)}.`

  const spins = initial.correlations
    ? `C₁, C₂, … = ${initial.correlations.map(formatNumber).join(', ')}, the rest being 0`
    : `Cₙ = rⁿ with r = ${of('r')}`
  const end = time.end_tau === undefined ? `t = ${of('end')}` : `τ = δt = ${formatNumber(time.end_tau)}`
  yield `The initial state was x₀ = ${of('x0')}, v₀ = ${of('v0')} and ${spins}, and ${formatNumber(time.samples)} evenly spaced samples were taken up to ${end}.`

  if (cases) {
    const keys = Object.keys(Object.assign({}, ...cases)) as SweepKey[]
    const tuples = new Set(
      points.map(({ values }) => `(${keys.map((key) => formatNumber(values[key] ?? NaN)).join(', ')})`),
    )
    const listed = tuples.size <= 12 ? ` = ${[...tuples].join(', ')}` : ` in ${tuples.size} cases`
    if (keys.length > 1)
      yield `Some parameters changed together: (${keys.map((key) => symbolOf(key)).join(', ')})${listed}.`
  }

  if (simulates(result.experiment)) {
    const algorithms = [...new Set(recorded(result, SIMULATION, 'algorithm').map(String))]
    const how = inWords(
      algorithms.map((name) => `${KERNELS[name as KernelName]?.description ?? 'the algorithm'} (“${name}”)`),
    )
    const steps = numbers(recorded(result, SIMULATION, 'step')).map((step) => Number(step.toPrecision(4)))
    const single = points.every(({ trajectories }) => trajectories === 1)
    yield `The stochastic process was simulated for N = ${of('spins')} spins and ${of('trajectories')} ${single ? 'trajectory' : 'trajectories'}${how && `, by ${how}`}${steps.length > 0 ? ` with step h = ${listValues(steps)}` : ''}, from seed ${stochastic.seed}.`
    const batched = algorithms.some((name) => KERNELS[name as KernelName]?.lanes > 1)
    const units = batched ? 'batches of trajectories' : 'trajectories'
    if (!single)
      yield `Error bars are standard errors of the mean, from the scatter between independent ${units}.`
    if (escape.threshold) yield `Escape times are first passages of |C₁| over ${escape.threshold}.`
  }

  const theories = methods.filter(isTheory)
  if (theories.length > 0) {
    const names = inWords(theories.map((method) => METHODS[method].label.toLowerCase().replace(' ', '-')))
    const cutoffs = theories.flatMap((method) => numbers(recorded(result, method, 'cutoff')))
    const largest = cutoffs.reduce((a, b) => Math.max(a, b), 0)
    const cutoff = ode.cutoff ? `at n = ${ode.cutoff}` : `where the solution allowed (n ≤ ${largest})`
    yield `The ${names} equations were solved to a tolerance of ${ode.tolerance}${largest > 0 ? `, with the hierarchy of correlations cut off ${cutoff}` : ''}.`
  }

  if (result.shard) yield `[These results are only shard ${result.shard.index} of ${result.shard.count}.]`
  if (result.state === 'partial') yield '[The run is unfinished, so the sizes above were not all reached.]'
  if (result.state === 'failed') yield '[Some methods failed at some sweep points.]'
}

/** How a result was made, for a paper's methods section, then BibTeX for the model and the program. */
export function methodsParagraph(result: Result): string {
  return `${[...sentences(result)].join(' ')}\n\n${PAPER_BIBTEX}\n\n${programBibtex(result.provenance.version)}\n`
}
