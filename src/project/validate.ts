import type { z } from 'zod'
import { checkExperiment } from '../engine/experiment/parse'
import { pointsOf } from '../engine/experiment/point'
import { experimentSchema, type Experiment } from '../engine/experiment/schema'
import { countPoints } from '../engine/experiment/sweep'
import { GATHERED } from '../engine/measure/gathered'
import { PERIOD_GATHERING } from '../engine/measure/periods/gatherer'
import { MEASURED } from '../engine/model/observables'
import {
  POWERS,
  type Matrix,
  type Paths,
  type PointResult,
  type Project,
  type Series,
} from '../engine/result'
import { isBranch, referent } from './archive/array-reader'
import { Damage } from './archive/zip-format'
import type { Path } from './extras'
import { pacer } from './pace'
import { outlineSchema, pointSchema } from './schema'

/** Is handed each key that the schemas do not know, which is then taken out of its parent at `path`. */
export type SetAside = (path: Path, key: string, value: unknown) => void

type Branch = Record<PropertyKey, unknown>

/** The value at the end of an issue's path, and that path with each series called by its method. */
function follow(root: unknown, steps: PropertyKey[]): { value: unknown; path: Path } {
  let value = root
  const path = steps.map((step, i) => {
    value = isBranch(value) ? (value as Branch)[step] : undefined
    return steps[i - 1] === 'series' && isBranch(value) ? String(value.method) : (step as string | number)
  })
  return { value, path }
}

/** The keys that an issue finds unknown, with the path of their parent. */
function unknownKeys(issue: z.core.$ZodIssue): { parent: PropertyKey[]; keys: string[] } | undefined {
  const { path } = issue
  if (issue.code === 'unrecognized_keys') return { parent: path, keys: issue.keys }
  // A series' provenance may have any key, but only of text or a number.
  const inProvenance = path.length === 4 && path[0] === 'series' && path[2] === 'provenance'
  return inProvenance ? { parent: path.slice(0, -1), keys: [String(path[3])] } : undefined
}

/** What is wrong with a value, apart from unknown keys. */
function issuesOf(schema: z.ZodType, value: unknown, place: Path, setAside?: SetAside): z.core.$ZodIssue[] {
  const issues = schema.safeParse(value).error?.issues ?? []
  const unknown = issues.flatMap((issue) => unknownKeys(issue) ?? [])
  if (!setAside || unknown.length === 0) return issues.filter((issue) => !unknownKeys(issue))
  for (const { parent, keys } of unknown) {
    const { value: holder, path } = follow(value, parent)
    for (const key of keys) {
      setAside([...place, ...path], key, (holder as Branch)[key])
      delete (holder as Branch)[key]
    }
  }
  // Zod skips its further checks on a table with unknown keys.
  return issuesOf(schema, value, place)
}

function conform(schema: z.ZodType, value: unknown, place: Path, setAside?: SetAside): void {
  const [issue] = issuesOf(schema, value, place, setAside)
  if (!issue) return
  const array = referent(follow(value, issue.path).value)
  if (array)
    throw new Damage(`the array ${JSON.stringify(array.slice(0, 100))} is missing, or not of a known kind`)
  throw new Damage(`${[...place, ...issue.path].join('/').slice(0, 200)} is missing or invalid`)
}

function validExperiment(input: unknown, place: Path, setAside?: SetAside): Experiment {
  const { experiment, problems } = checkExperiment(input)
  if (experiment) return experiment
  if (!setAside) throw new Damage(`in ${place.join('/')}, ${problems[0].message.replace(/\.$/, '')}`)
  issuesOf(experimentSchema, input, [...place, 'experiment'], setAside)
  return validExperiment(input, place)
}

function aligned({ t, x, v, c1 }: Paths, ...more: Matrix[]): boolean {
  return [x, v, c1, ...more].every(({ rows, columns }) => rows === x.rows && columns === t.length)
}

/** The part of a series, if any, whose arrays disagree in shape. */
function misshapen({ columns, profile, periods, ensemble }: Series, samples: number): string | undefined {
  if (Object.values(columns).some((column) => column && column.length !== samples)) return 'columns'
  if (profile) {
    const { t, c, sem = c } = profile
    if (c.rows !== t.length || sem.rows !== c.rows || sem.columns !== c.columns) return 'profile'
  }
  if (periods && !PERIOD_GATHERING.isSound(periods.sums.length, periods)) return 'periods'
  if (!ensemble) return undefined
  const { kept, snapshots, groups, escapes, strip, checkpoint } = ensemble
  if (Object.values(checkpoint?.sums ?? {}).some(({ length }) => length !== 2 * samples)) return 'sums'
  if (kept && !(aligned(kept, ...MEASURED.flatMap((name) => kept[name] ?? [])) && kept.t.length === samples))
    return 'kept trajectories'
  if (!aligned(snapshots)) return 'snapshots'
  const isSplit = ({ rows, columns }: Matrix) => rows % groups.count.rows === 0 && columns === groups.t.length
  if (!aligned(groups, groups.count) || !POWERS.flatMap((name) => groups[name] ?? []).every(isSplit))
    return 'groups'
  if (escapes && escapes.time.length !== escapes.well.length) return 'escapes'
  for (const [name, { isSound }] of GATHERED) {
    const totals = ensemble[name]
    const width = totals?.groups.columns ?? 0
    if (totals && !(totals.blocks.columns === width && isSound(width, totals, checkpoint?.plan)))
      return `${name} totals`
  }
  const lengths = [strip.x.length, strip.c1.length, strip.walls.rows]
  if (lengths.some((rows) => rows !== strip.t.length) || strip.bonds > 8 * strip.walls.columns) return 'strip'
  return undefined
}

function checkPoint(
  point: PointResult,
  samples: number,
  experiment: Experiment,
  path: Path,
  setAside?: SetAside,
): void {
  conform(pointSchema, point, path, setAside)
  const place = path.join('/')
  if (point.t.length !== samples)
    throw new Damage(`${place} has ${point.t.length} times for ${samples} samples`)
  const methods = new Set(experiment.methods)
  for (const series of point.series) {
    if (!methods.delete(series.method)) throw new Damage(`${place} has a surplus ${series.method} series`)
    const part = misshapen(series, samples)
    if (part) throw new Damage(`${place}/${series.method} has ${part} of the wrong shape`)
  }
}

/** Checks kinds and shapes, a sweep point at a time. The arrays of the returned project are the given ones. */
export async function validProject(input: unknown, setAside?: SetAside): Promise<Project> {
  conform(outlineSchema, input, [], setAside)
  const pace = pacer()
  const { layout } = input as Project
  const project: Project = { experiments: [], ...(layout && { layout }) }
  const ids = new Set<string>()
  for (const [index, entry] of (input as Project).experiments.entries()) {
    const path = ['experiments', index]
    const place = path.join('/')
    if (ids.size === ids.add(entry.id).size) throw new Damage(`${place} has the id of an earlier experiment`)
    const valid = { ...entry, experiment: validExperiment(entry.experiment, path, setAside) }
    project.experiments.push(valid)
    await pace()
    if (!entry.result) continue
    const experiment = validExperiment(entry.result.experiment, [...path, 'result'], setAside)
    const { points } = entry.result
    if (points.length !== countPoints(experiment)) {
      throw new Damage(`${place} has ${points.length} sweep points in place of ${countPoints(experiment)}`)
    }
    for (const [at, point] of points.entries()) {
      checkPoint(
        point,
        pointsOf(experiment)[at].samples,
        experiment,
        [...path, 'result', 'points', at],
        setAside,
      )
      await pace()
    }
    valid.result = { ...entry.result, experiment }
  }
  return project
}
