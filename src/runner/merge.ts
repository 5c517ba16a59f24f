import { fingerprint, sortedJson, withStochastic } from '../engine/experiment/fingerprint'
import type { Experiment } from '../engine/experiment/schema'
import { InputError } from '../engine/input-error'
import type { Result, Series, Shard } from '../engine/result'
import { compareVersions } from '../engine/version'
import { Workload, type Part } from './workload'

const MOST_MISSING_NAMED = 100

export interface NamedShard {
  name: string
  result: Result
}

/** What is remembered of a shard once its numbers have been added. */
interface ShardSummary extends Shard, Pick<Result, 'state' | 'provenance'> {
  name: string
  /** Why it cannot be added to an earlier shard of its run. */
  clash?: string
}

/** The shards of one experiment, divided in one way. */
interface ShardedRun {
  experiment: Experiment
  count: number
  shards: ShardSummary[]
  /** For each point, its plan and the first shard that had one. */
  plans: Map<number, { plan: string; name: string }>
}

const unseeded = (experiment: Experiment) => fingerprint(withStochastic(experiment, { seed: undefined }))

function plansOf(series: Series[]): string[] {
  const plans = series.flatMap(({ ensemble }) => ensemble?.checkpoint?.plan ?? [])
  return plans.map(({ revisions, ...plan }) => sortedJson(plan))
}

/** Notes the shard's plans, and objects if an earlier shard had another at the same point. */
function comparePlans({ plans }: ShardedRun, { name, result }: NamedShard): string | undefined {
  for (const [point, { series }] of result.points.entries()) {
    for (const plan of plansOf(series)) {
      const first = plans.get(point) ?? { plan, name }
      plans.set(point, first)
      if (plan === first.plan) continue
      return `${name} and ${first.name} were simulated with different algorithms or settings at point ${point + 1}, by different versions of Glauber Lab. Run one of them again with the other’s version.`
    }
  }
  return undefined
}

function whyForeign(name: string, run: ShardedRun, main: ShardedRun): string {
  const other = main.shards[0].name
  if (unseeded(run.experiment) !== unseeded(main.experiment))
    return `${name} is from another experiment than ${other}. Leave it out.`
  if (fingerprint(run.experiment) !== fingerprint(main.experiment))
    return `${name} is from another experiment than ${other}: its seed differs. Run all shards with one seed.`
  return `${name} is one of ${run.count} shards, but ${other} is one of ${main.count}. Leave it out.`
}

function* problemsOf(runs: ShardedRun[]): Generator<string> {
  // The run with the most shards is taken to be the one that is meant.
  const main = runs.reduce((most, run) => (run.shards.length > most.shards.length ? run : most))
  for (const run of runs.filter((one) => one !== main))
    for (const { name } of run.shards) yield whyForeign(name, run, main)
  const seen = new Map<number, string>()
  for (const { name, index, count, state, clash } of main.shards) {
    const twin = seen.get(index)
    if (twin !== undefined) yield `Shard ${index}/${count} is doubled: ${twin} and ${name}. Give it once.`
    else if (clash) yield clash
    else if (state === 'partial') yield `Shard ${index}/${count}, ${name}, is unfinished. Resume it first.`
    seen.set(index, twin ?? name)
  }
  for (let index = 1, named = 0; index <= main.count && named < MOST_MISSING_NAMED; index++) {
    if (seen.has(index)) continue
    named++
    yield `Shard ${index}/${main.count} is missing. Run it with --shard ${index}/${main.count}.`
  }
}

function addTo(workload: Workload, { points }: Result): void {
  const seriesOf = ({ point, method }: Part) =>
    points[point.index].series.find((one) => one.method === method)
  for (const solution of workload.theories) solution.latest ??= seriesOf(solution)
  for (const simulation of workload.simulations) {
    const { ensemble, error } = seriesOf(simulation) ?? {}
    if (ensemble) simulation.include(ensemble)
    if (error !== undefined) simulation.fail(error)
  }
}

function joinedProvenance(shards: ShardSummary[]): Result['provenance'] {
  // In the shards' own order, so that not even the rounding of the seconds depends on the order of the files.
  const records = [...shards].sort((a, b) => a.index - b.index).map(({ provenance }) => provenance)
  const versions = [...new Set(records.flatMap((one) => one.versions))].sort(compareVersions)
  return {
    version: versions[versions.length - 1],
    versions,
    started: records.map(({ started }) => started).sort()[0],
    seconds: records.reduce((sum, { seconds }) => sum + seconds, 0),
    workers: Math.max(...records.map(({ workers }) => workers)),
  }
}

/**
 * Joins every shard of a run into the result that one run would have given, failed points and all. Each shard
 * is let go before the next is asked for.
 */
export async function mergeShards(shards: Iterable<NamedShard> | AsyncIterable<NamedShard>): Promise<Result> {
  const runs = new Map<string, ShardedRun>()
  const problems = []
  let workload: Workload | undefined
  for await (const { name, result } of shards) {
    const { experiment, shard, state, provenance } = result
    if (!shard) {
      problems.push(`${name} is not a shard. Give only files made with --shard.`)
      continue
    }
    const key = `${shard.count} ${fingerprint(experiment)}`
    const run: ShardedRun = runs.get(key) ?? { experiment, count: shard.count, shards: [], plans: new Map() }
    runs.set(key, run)
    const clash = comparePlans(run, { name, result })
    const isNew = run.shards.every(({ index }) => index !== shard.index)
    run.shards.push({ name, ...shard, state, provenance, clash })
    // A merge that is sure to be refused reads on only to name every problem.
    if (runs.size === 1 && isNew && !clash && state !== 'partial')
      addTo((workload ??= new Workload(experiment)), result)
  }
  const found = [...runs.values()]
  if (found.length > 0) problems.push(...problemsOf(found))
  if (!workload || problems.length > 0)
    throw new InputError(problems.join('\n') || 'There are no shards to merge.')
  return workload.result('whole', joinedProvenance(found[0].shards))
}
