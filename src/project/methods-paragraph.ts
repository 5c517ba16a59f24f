import { distinctBy, groupedBy } from '../engine/collections'
import { formatNumber, inWords } from '../engine/experiment/field'
import { expandPoints, type Point } from '../engine/experiment/point'
import { describeSamples } from '../engine/experiment/samples'
import type { Scheduled } from '../engine/experiment/schedule'
import { combinations, givenValue, isSet } from '../engine/experiment/sweep'
import { usesFlux } from '../engine/experiment/thresholds'
import { counted, listRounded, listValues } from '../engine/format'
import { isForced } from '../engine/laws/conditions'
import { MEASUREMENTS } from '../engine/measure/registry'
import { warningsAmong } from '../engine/measure/warning'
import { isSimulation, isTheory, METHODS } from '../engine/model/methods'
import {
  isPhysical,
  PARAMETER_NAMES,
  PARAMETERS,
  symbolOf,
  type ParameterName,
  type ScheduleKey,
  type SweepKey,
} from '../engine/model/parameters'
import { finishedTrajectories } from '../engine/remarks'
import type { Result, Series } from '../engine/result'
import { keptC2Warning } from '../engine/stochastic/caveats'
import { KERNEL_NAMES, KERNELS, type KernelName } from '../engine/stochastic/kernels'
import { knownBias } from '../engine/stochastic/revisions'

/** These have a sentence of their own. Any other physical parameter that is set is listed with θ and δ. */
const OWN_SENTENCE: ParameterName[] = [
  'x0',
  'v0',
  'r',
  'correlations',
  'equilibrium',
  'end',
  'endTau',
  'stretch',
  'first',
  'samples',
  'clamped',
  'drive_amplitude',
  'drive_frequency',
]

const PAPER_BIBTEX = `@misc{bonilla2010nonequilibrium,
  author        = {Bonilla, L. L. and Prados, A. and Carpio, A.},
  title         = {Nonequilibrium dynamics of a fast oscillator coupled to {Glauber} spins},
  year          = {2010},
  eprint        = {1007.1806},
  archivePrefix = {arXiv}
}`

const programBibtex = (versions: string[]) => `@misc{glauberlab,
  author = {{The Glauber Lab contributors}},
  title  = {{Glauber Lab}},
  note   = {${versions.length > 1 ? 'Versions' : 'Version'} ${inWords(versions.map((version) => version.replace(/[^\w.+-]/g, '')))}}
}`

/** A series with the sweep point that it belongs to. */
interface Computed extends Series {
  point: Point
}

/** The distinct values that a key takes in the provenance of some series. */
const recorded = (series: Series[], key: string) => [
  ...new Set(series.flatMap(({ provenance }) => provenance[key] ?? [])),
]

const numbers = (values: (string | number)[]) => values.filter((value) => typeof value === 'number')

/** Such as: by exact sampling (algorithm “exact”, revision 1). */
function describeKernel(series: Series[]): string {
  const name = String(series[0].provenance.algorithm)
  const description = KERNEL_NAMES.find((known) => known === name) && KERNELS[name as KernelName].description
  // Format 1 did not record the revision, and had only the first.
  const kernels = series.flatMap(({ provenance }) => String(provenance.kernel ?? `${name}/1`).split(', '))
  const revisions = [...new Set(kernels.map((kernel) => kernel.split('/')[1]))]
  const steps = numbers(recorded(series, 'step'))
  const groups = numbers(recorded(series, 'groups'))
  const details = [
    `algorithm “${name}”`,
    `${revisions.length > 1 ? 'revisions' : 'revision'} ${inWords(revisions)}`,
    ...(groups.length > 0 ? [`${listValues(groups)} groups`] : []),
    ...(steps.length > 0 ? [`time step h = ${listRounded(steps)}`] : []),
  ]
  return `by ${description ?? 'a method of a later version'} (${details.join('; ')})`
}

function* simulationSentences({ experiment }: Result, series: Computed[]): Generator<string> {
  const sizes = (some: Computed[], key: 'spins' | 'trajectories') =>
    listValues(some.map(({ point }) => point[key]))
  const single = series.every(({ point }) => point.trajectories === 1)
  const byKernel = groupedBy(series, ({ provenance }) => provenance.algorithm)
  // N tells the kernels apart unless another parameter decided between them.
  const bySize = groupedBy(series, ({ point }) => point.spins).every(
    (some) => recorded(some, 'algorithm').length === 1,
  )
  const where = (some: Computed[]) =>
    bySize ? ` for N = ${sizes(some, 'spins')}` : ` at ${some.length} of the ${series.length} parameter sets`
  const how = byKernel.map((some) => describeKernel(some) + (byKernel.length > 1 ? where(some) : ''))
  yield `The stochastic process was simulated for N = ${sizes(series, 'spins')} spins and ${sizes(series, 'trajectories')} ${single ? 'trajectory' : 'trajectories'}, ${how.join(', and ')}.`
  const earlier = experiment.stochastic.earlier_trajectories?.map(formatNumber)
  if (earlier)
    yield `The run was set up for ${earlier[0]} trajectories before their number was changed (earlier_trajectories = [${earlier.join(', ')}]).`
  const generators = recorded(series, 'generator').map(String)
  yield `Random numbers came from ${generators.length > 0 ? `${inWords(generators)}, with ` : ''}the seed ${experiment.stochastic.seed}.`
  const warnings = series.flatMap((one) => warningsAmong(knownBias(one.point, one), keptC2Warning(one)))
  yield* new Set(warnings.map(({ cause }) => cause))
  const units = recorded(series, 'batches').length > 0 ? 'batches of trajectories' : 'trajectories'
  if (!single && !series.every(({ point }) => usesFlux(point)))
    yield `Error bars are standard errors of the mean, from the scatter between independent ${units}.`
}

const namesOf = (series: Series[]) => [
  ...new Set(series.map(({ method }) => METHODS[method].label.toLowerCase().replace(' ', '-'))),
]

function describeCutoff({ experiment: { ode } }: Result, series: Series[]): string {
  const cutoffs = recorded(series, 'cutoff')
  if (cutoffs.length === 0) return ''
  if (ode.cutoff) return `, with the hierarchy of correlations cut off at n = ${ode.cutoff}`
  const largest = numbers(cutoffs).reduce((a, b) => Math.max(a, b), 0)
  const ways = [
    ...(largest > 0 ? [`cut off where they had fallen below the tolerance (n ≤ ${largest})`] : []),
    ...(cutoffs.some((cutoff) => typeof cutoff === 'string')
      ? ['expanded in sine modes without a cutoff']
      : []),
  ]
  return `, with the correlations Cₙ ${ways.join(' or ')}`
}

function* noiseSentences(series: Computed[]): Generator<string> {
  if (series.length === 0) return
  const spins = listValues(series.map(({ point }) => point.spins))
  const groups = listValues(numbers(recorded(series, 'groups')))
  yield `The linear noise approximation gave the variances and the shift of the means to first order in 1/N, for N = ${spins} spins, with the ring’s modes in ${groups} groups.`
  if (series.some(({ point }) => point.equilibrium && !point.clamped))
    yield 'It began from the equilibrium fluctuations within one well.'
  const limits = numbers(recorded(series, 'holds_until'))
  const where = series.length > 1 ? ' at some parameter sets, the earliest being' : ' at'
  if (limits.length > 0)
    yield `Its estimated error became too large${where} t = ${formatNumber(limits.reduce((a, b) => Math.min(a, b)))}.`
}

function* theorySentences(result: Result, series: Computed[]): Generator<string> {
  const closed = namesOf(series.filter(({ provenance }) => provenance.tolerance === undefined))
  const integrated = series.filter(({ provenance }) => provenance.tolerance !== undefined)
  // Methods share a sentence if they were solved alike.
  const described = groupedBy(integrated, ({ method }) => method).map((some) => {
    const steppers = new Set(recorded(some, 'algorithm').flatMap((names) => String(names).split(' and ')))
    const tolerance = listValues(numbers(recorded(some, 'tolerance')))
    const how = `with adaptive steps (${inWords([...steppers])}) to a relative tolerance of ${tolerance}`
    return { some, how, key: `${how} ${recorded(some, 'cutoff').length > 0}` }
  })
  for (const alike of groupedBy(described, ({ key }) => key)) {
    const all = alike.flatMap(({ some }) => some)
    yield `The ${inWords(namesOf(all))} equations were integrated ${alike[0].how}${describeCutoff(result, all)}.`
  }
  yield* noiseSentences(series.filter(({ method }) => method === 'linear-noise'))
  if (closed.length > 0) {
    yield `The ${inWords(closed)} ${closed.length > 1 ? 'approximations were' : 'approximation was'} evaluated in closed form.`
  }
}

/** A longer list is given by its ends and its length. The experiment has it all. */
const LONGEST_LIST = 24

function listed(items: string[], name: string): string {
  if (items.length <= LONGEST_LIST) return items.join(', ')
  return `${items[0]}, ${items[1]}, …, ${items.at(-1)} (${items.length} ${name})`
}

const listKnots = (knots: [number, number][]) =>
  listed(
    knots.map((knot) => `(${knot.map(formatNumber).join(', ')})`),
    'points',
  )

const oneLine = (formula: string) => formula.trim().replace(/\s+/g, ' ')

/** Past this many, cases are counted and not listed. */
const MOST_CASES = 12

/** Such as: temperature θ = 0.9, 0.95. `values` has one for each sweep point. */
function describeSetting(name: ParameterName, values: (Scheduled | string)[], points: Point[]): string {
  const [symbol, label] = [symbolOf(name), PARAMETERS[name].label.toLowerCase()]
  const constants = values.filter((value) => typeof value === 'number')
  const schedules = distinctBy([...new Set(values.filter((value) => typeof value === 'object'))], String).map(
    listKnots,
  )
  const formulas = [...new Set(values.filter((value) => typeof value === 'string').map(oneLine))]
  if (constants.length === values.length) return `${label} ${symbol} = ${listValues(constants)}`
  const error = Math.max(...points.map((point) => point.formulas?.[name as ScheduleKey]?.error ?? 0))
  const pieces = error > 0 ? ` (in straight pieces, to a relative error of ${error.toExponential()})` : ''
  const ways = [
    schedules.length > MOST_CASES
      ? `follows each of ${schedules.length} piecewise linear schedules`
      : schedules.length > 0 && `is linear between the points (t, ${symbol}) = ${schedules.join('; or ')}`,
    formulas.length > MOST_CASES
      ? `follows each of ${formulas.length} formulas${pieces}`
      : formulas.length > 0 && `follows ${symbol} = ${formulas.join('; or ')}${pieces}`,
    constants.length > 0 && `is constant at ${listValues(constants)}`,
  ]
  return `a ${label} ${symbol} that ${ways.filter(Boolean).join('; or ')}`
}

const WELLS = {
  both: '',
  positive: ', restricted to the well of larger x where there are two',
  negative: ', restricted to the well of smaller x where there are two',
}

function* modelSentences({ experiment, provenance }: Result, points: Point[]): Generator<string> {
  const { initial, time, cases } = experiment
  // The flux has a start and an end of its own, which its sentence gives.
  const followed = points.filter((point) => !usesFlux(point))
  const started = experiment.methods.some(isTheory) ? points : followed
  const { clamped, equilibrium } = started.at(0) ?? points[0]
  const set = combinations(experiment)
  // As they were given: a point's own schedules are stretched, and its x₀ may be a rest position.
  const given = (name: ParameterName, some = points) =>
    some.map(
      (point) =>
        (set[point.index][name as SweepKey] ??
          givenValue(experiment, name) ??
          givenValue(experiment.planned?.points[point.index] ?? {}, name) ??
          (name === 'x0' ? point.kick : undefined) ??
          point[name]) as Scheduled,
    )
  const of = (name: ParameterName) =>
    listValues(given(name, started.length > 0 ? started : points) as number[])

  const physical = PARAMETER_NAMES.filter((name) => isPhysical(name) && isSet(experiment, name))
  const settings = physical
    .filter((name) => !OWN_SENTENCE.includes(name))
    .map((name) => describeSetting(name, given(name), points))
  yield `We studied a harmonic oscillator coupled to a ring of Ising spins with Glauber dynamics (Bonilla, Prados and Carpio, arXiv:1007.1806), using Glauber Lab ${inWords(provenance.versions)}, at ${inWords(settings)}.`
  if (clamped)
    yield `The oscillator was clamped at x = ${of('x0')}, which leaves the Glauber chain with that coupling.`
  if (points.some(({ drive_amplitude }) => drive_amplitude !== 0)) {
    yield `The oscillator obeyed ẍ + x = C₁ + ${physical.includes('force') ? 'f + ' : ''}A sin Ωt, with A = ${of('drive_amplitude')} and Ω = ${of('drive_frequency')}.`
  } else if (points.some(isForced)) yield 'The oscillator obeyed ẍ + x = C₁ + f.'

  const spins = initial.correlations
    ? `C₁, C₂, … = ${listed(initial.correlations.map(formatNumber), 'values')}, the rest being 0`
    : `Cₙ = rⁿ with r = ${of('r')}`
  const motion = `x₀ = ${of('x0')}, v₀ = ${of('v0')}`
  const kick = points.some((point) => point.kick || point.v0) ? `, with a kick of ${motion} added` : ''
  const first = points.some(isForced) ? 'θ and f' : 'θ'
  const start = equilibrium
    ? `equilibrium at the first ${first}${clamped ? '' : WELLS[equilibrium]}${kick}`
    : clamped
      ? spins
      : `${motion} and ${spins}`
  const end = time.end_tau === undefined ? `t = ${of('end')}` : `τ = δt = ${formatNumber(time.end_tau)}`
  const subject = points.some(usesFlux) ? 'Except for the reactive flux, the' : 'The'
  if (started.length > 0)
    yield `${subject} initial state was ${start}, and ${describeSamples(of('samples'), time.first)} up to ${end}.`
  if (equilibrium && !clamped) {
    if (experiment.methods.some(isSimulation) && followed.length > 0)
      yield `Each${followed.length < points.length ? ' such' : ''} trajectory began from its own draw of the finite ring’s exact equilibrium.`
    if (experiment.methods.some(isTheory))
      yield `Deterministic methods began from the rest position${equilibrium === 'both' ? ' of the deeper well, or that at x > 0 if they were equally deep' : ''}.`
  }
  if (physical.includes('stretch'))
    yield `The end and the times of any schedule${points.some(({ formulas }) => formulas) ? ' or formula' : ''} were then multiplied by a stretch of ${of('stretch')}.`

  const keys = Object.keys(Object.assign({}, ...(cases ?? []))) as SweepKey[]
  if (keys.length < 2) return
  const columns = keys.map((key) => given(key))
  const print = (value?: Scheduled | string) =>
    Array.isArray(value)
      ? `[${listKnots(value)}]`
      : typeof value === 'string'
        ? oneLine(value)
        : formatNumber(value ?? NaN)
  const tuples = new Set(points.map((_, i) => `(${columns.map((column) => print(column[i])).join(', ')})`))
  const all = tuples.size <= MOST_CASES ? ` = ${[...tuples].join(', ')}` : ` in ${tuples.size} cases`
  yield `Some parameters changed together: (${keys.map((key) => symbolOf(key)).join(', ')})${all}.`
}

function* sentences(result: Result): Generator<string> {
  const points = expandPoints(result.experiment)
  yield* modelSentences(result, points)

  const series = points.flatMap((point) =>
    result.points[point.index].series.map((one) => ({ ...one, point })),
  )
  // A series that failed before it began has no provenance, and took no part.
  const computed = series.filter(({ provenance }) => provenance.algorithm !== undefined)
  const simulated = computed.filter(({ method }) => isSimulation(method))
  if (simulated.length > 0) yield* simulationSentences(result, simulated)
  yield* theorySentences(
    result,
    computed.filter(({ method }) => isTheory(method)),
  )
  const measured = computed.map((one) => ({ point: one.point, series: one }))
  yield* MEASUREMENTS.flatMap(({ sentence }) => sentence?.(measured) ?? [])

  const failed = [...new Set(series.filter(({ state }) => state === 'failed').map(({ method }) => method))]
  const done =
    simulated.length > 0
      ? `: it has ${counted(finishedTrajectories(result), 'whole trajectory', 'whole trajectories')} in all`
      : ''
  if (result.shard) yield `[These results are only shard ${result.shard.index} of ${result.shard.count}.]`
  if (result.state === 'partial') yield `[The run is unfinished${done}.]`
  if (failed.length > 0) yield `[At some sweep points these methods failed: ${failed.join(', ')}.]`
}

/** How a result was made, for a paper's methods section, then BibTeX for the model and the program. */
export function methodsParagraph(result: Result): string {
  return `${[...sentences(result)].join(' ')}\n\n${PAPER_BIBTEX}\n\n${programBibtex(result.provenance.versions)}\n`
}
