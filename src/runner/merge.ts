import { fingerprint } from '../engine/experiment/fingerprint'
import type { Experiment } from '../engine/experiment/schema'
import { InputError } from '../engine/input-error'
import type { PointResult, Result, Shard } from '../engine/result'
import type { Simulation } from '../engine/stochastic/simulation'
import { compareVersions } from '../engine/version'
import { Workload, type Solution } from './workload'

export interface NamedShard {
  name: string
  result: Result
}

type Piece = NamedShard & Shard

function unseeded(experiment: Experiment): string {
  return fingerprint({ ...experiment, stochastic: { ...experiment.stochastic, seed: undefined } })
}

function plansAt({ series }: PointResult): string[] {
  const plans = series.flatMap(({ ensemble }) => ensemble?.checkpoint?.plan ?? [])
  return plans.map(({ revisions, ...plan }) => JSON.stringify(plan, Object.keys(plan).sort()))
}

function mismatch(piece: Piece, model: Piece): string | undefined {
  const [mine, theirs] = [piece.result, model.result]
  if (unseeded(mine.experiment) !== unseeded(theirs.experiment)) {
    return `${piece.name} is from another experiment than ${model.name}. Leave it out.`
  }
  if (fingerprint(mine.experiment) !== fingerprint(theirs.experiment)) {
    return `${piece.name} is from another experiment than ${model.name}: its seed differs. Run all shards with one seed.`
  }
  if (piece.count !== model.count) {
    return `${piece.name} is one of ${piece.count} shards, but ${model.name} is one of ${model.count}. Leave it out.`
  }
  const clash = mine.points.findIndex(
    (point, i) => new Set([point, theirs.points[i]].flatMap(plansAt)).size > 1,
  )
  if (clash >= 0) {
    return `${piece.name} and ${model.name} were simulated with different algorithms or steps at point ${clash + 1}, by different versions of Glauber Lab. Run one of them again with the other’s version.`
  }
  return undefined
}

/** The piece that most others agree with, so that the odd one out is the one that is named. */
function majority(pieces: Piece[]): Piece {
  const kinds = new Map<string, Piece[]>()
  for (const piece of pieces) {
    const kind = `${piece.count} ${fingerprint(piece.result.experiment)}`
    kinds.set(kind, [...(kinds.get(kind) ?? []), piece])
  }
  return [...kinds.values()].reduce((most, kind) => (kind.length > most.length ? kind : most))[0]
}

function* problemsOf(pieces: Piece[], model: Piece): Generator<string> {
  const seen = new Map<number, Piece>()
  for (const piece of pieces) {
    const label = `Shard ${piece.index}/${piece.count}`
    const foreign = mismatch(piece, model)
    const twin = seen.get(piece.index)
    if (foreign) yield foreign
    else if (twin) yield `${label} is doubled: ${twin.name} and ${piece.name}. Give it once.`
    else if (piece.result.state === 'partial')
      yield `${label}, ${piece.name}, is unfinished. Resume it first.`
    if (!foreign) seen.set(piece.index, twin ?? piece)
  }
  for (let index = 1, named = 0; index <= model.count && named < 100; index++) {
    if (seen.has(index)) continue
    named++
    yield `Shard ${index}/${model.count} is missing. Run it with --shard ${index}/${model.count}.`
  }
}

/** Joins every shard of a run into the result that one run would have given, failed points and all. */
export function mergeShards(shards: NamedShard[]): Result {
  const whole = shards.filter(({ result }) => !result.shard)
  const pieces = shards.flatMap((one) => (one.result.shard ? [{ ...one, ...one.result.shard }] : []))
  const problems = whole.map(({ name }) => `${name} is not a shard. Give only files made with --shard.`)
  const model = pieces.length > 0 ? majority(pieces) : undefined
  if (model) problems.push(...problemsOf(pieces, model))
  if (!model || problems.length > 0)
    throw new InputError(problems.join('\n') || 'There are no shards to merge.')

  const workload = new Workload(model.result.experiment)
  const found = ({ point, method }: Solution | Simulation) =>
    pieces.flatMap(({ result }) => result.points[point.index].series.filter((one) => one.method === method))
  for (const solution of workload.theories) solution.series = found(solution)[0]
  for (const simulation of workload.simulations) {
    for (const { ensemble, error } of found(simulation)) {
      if (ensemble) simulation.include(ensemble)
      if (error !== undefined) simulation.fail(error)
    }
  }
  const records = pieces.map(({ result }) => result.provenance)
  const versions = [...new Set(records.flatMap((one) => one.versions))].sort(compareVersions)
  return workload.result('whole', {
    version: versions[versions.length - 1],
    versions,
    started: records.map(({ started }) => started).sort()[0],
    seconds: records.reduce((sum, { seconds }) => sum + seconds, 0),
    workers: Math.max(...records.map(({ workers }) => workers)),
  })
}
