import { formatNumber } from '../engine/experiment/field'
import type { SweepKey } from '../engine/model/parameters'
import { expandPoints } from '../engine/experiment/point'
import type { MethodName } from '../engine/model/methods'
import { METHODS } from '../engine/model/methods'
import type { Result } from '../engine/result'

const SYMBOLS: Record<SweepKey, string> = {
  theta: 'θ',
  delta: 'δ',
  x0: 'x₀',
  v0: 'v₀',
  r: 'r',
  end: 't',
  spins: 'N',
  trajectories: 'trajectories',
  step: 'h',
}

const ALGORITHMS: Record<string, string> = {
  exact: 'exact continuous-time sampling by thinning',
  split: 'a second-order splitting of the oscillator’s rotation from continuous-time spin dynamics',
  multispin: 'a second-order splitting with multispin coding',
}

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

function joined(items: string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items.join('')
}

/** The distinct values, or their range if they are many. */
function spread(numbers: number[]): string {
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
  const { model, initial, time, methods, stochastic, ode, cases, escape } = result.experiment
  const points = expandPoints(result.experiment)
  const of = (key: Exclude<SweepKey, 'step'>) => spread(points.map((point) => Number(point[key])))

  const theta = Array.isArray(model.theta)
    ? `a temperature θ that is linear between the points (t, θ) = ${model.theta.map((knot) => `(${knot.map(formatNumber).join(', ')})`).join(', ')}`
    : `temperature θ = ${of('theta')}`
  yield `We studied a harmonic oscillator coupled to a ring of Ising spins with Glauber dynamics (Bonilla, Prados and Carpio, arXiv:1007.1806), using Glauber Lab ${result.provenance.version}, at ${theta} and spin rate δ = ${of('delta')}.`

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
      yield `Some parameters changed together: (${keys.map((key) => SYMBOLS[key]).join(', ')})${listed}.`
  }

  if (methods.includes('stochastic')) {
    const algorithms = [...new Set(recorded(result, 'stochastic', 'algorithm').map(String))]
    const how = joined(algorithms.map((name) => `${ALGORITHMS[name] ?? 'the algorithm'} (“${name}”)`))
    const steps = numbers(recorded(result, 'stochastic', 'step')).map((step) => Number(step.toPrecision(4)))
    const single = points.every(({ trajectories }) => trajectories === 1)
    yield `The stochastic process was simulated for N = ${of('spins')} spins and ${of('trajectories')} ${single ? 'trajectory' : 'trajectories'}${how && `, by ${how}`}${steps.length > 0 ? ` with step h = ${spread(steps)}` : ''}, from seed ${stochastic.seed}.`
    const units = algorithms.includes('multispin') ? 'batches of trajectories' : 'trajectories'
    if (!single)
      yield `Error bars are standard errors of the mean, from the scatter between independent ${units}.`
    if (escape.threshold) yield `Escape times are first passages of |C₁| over ${escape.threshold}.`
  }

  const theories = methods.filter((method) => method !== 'stochastic')
  if (theories.length > 0) {
    const names = joined(theories.map((method) => METHODS[method].label.toLowerCase().replace(' ', '-')))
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
