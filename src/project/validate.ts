import { z } from 'zod'
import { COLUMNS } from '../engine/model/observables'
import { SWEEP_KEYS } from '../engine/model/parameters'
import { checkExperiment } from '../engine/experiment/parse'
import type { Experiment } from '../engine/experiment/schema'
import { countPoints } from '../engine/experiment/sweep'
import { METHOD_NAMES } from '../engine/model/methods'
import type { Matrix, Paths, PointResult, Project, Series } from '../engine/result'
import { Damage } from './archive/zip-format'
import { pacer } from './pace'

const anyNumber = z.custom<number>((value) => typeof value === 'number')
const count = z.int().min(0)
const state = z.enum(['complete', 'partial', 'failed'])
const vector = z.custom<Float64Array>((value) => value instanceof Float64Array)

function matrixOf<Data extends Float64Array | Uint8Array>(type: new (length: number) => Data) {
  return z.custom<Matrix<Data>>((value) => {
    const { rows = NaN, columns = NaN, data } = (value ?? {}) as Partial<Matrix<Data>>
    return data instanceof type && data.length === rows * columns
  })
}

const table = matrixOf<Float64Array>(Float64Array)
const paths = z.object({ t: vector, x: table, v: table, c1: table })
const pairs = z.array(z.tuple([count, count]))

const vectors = z.record(z.string(), vector)

const checkpoint = z.object({
  plan: z.object({
    algorithm: z.string(),
    revisions: z.array(count),
    step: anyNumber,
    rounds: z.array(count),
  }),
  done: pairs,
  begun: z.array(
    z.object({ unit: count, samples: count, path: vectors.optional(), profile: vector.optional() }),
  ),
  sums: vectors,
  profileSums: vectors.optional(),
})

const ensemble = z.object({
  finished: count,
  independent: z.boolean(),
  kept: paths.extend({ c2: table }).optional(),
  snapshots: paths,
  groups: paths.extend({ count: table }),
  escapes: z.object({ threshold: z.number(), time: vector, well: vector }).optional(),
  strip: z.object({
    t: vector,
    x: vector,
    c1: vector,
    bonds: count,
    walls: matrixOf<Uint8Array>(Uint8Array),
  }),
  checkpoint: checkpoint.optional(),
})

const pointSchema: z.ZodType<PointResult> = z.object({
  values: z.partialRecord(z.enum(SWEEP_KEYS), z.number()),
  t: vector,
  series: z.array(
    z.object({
      method: z.enum(METHOD_NAMES),
      state,
      error: z.string().optional(),
      columns: z.partialRecord(z.enum(COLUMNS), vector.optional()),
      notes: z.array(z.string()),
      provenance: z.record(z.string(), z.union([z.string(), anyNumber]).optional()),
      profile: z.object({ t: vector, c: table, sem: table.optional() }).optional(),
      ensemble: ensemble.optional(),
    }),
  ),
}) as z.ZodType<PointResult>

const outline = z.object({
  experiments: z.array(
    z.object({
      id: z.string(),
      experiment: z.unknown(),
      result: z
        .object({
          experiment: z.unknown(),
          state,
          shard: z
            .object({ index: count.min(1), count })
            .refine((shard) => shard.index <= shard.count)
            .optional(),
          points: z.array(z.unknown()),
          provenance: z.object({
            version: z.string(),
            versions: z.array(z.string()),
            started: z.string(),
            seconds: z.number(),
            workers: count,
          }),
        })
        .optional(),
    }),
  ),
})

function conform(schema: z.ZodType, value: unknown, place: string[]): void {
  const issue = schema.safeParse(value).error?.issues[0]
  if (issue) throw new Damage(`${[...place, ...issue.path].join('/').slice(0, 200)} is missing or invalid`)
}

function validExperiment(input: unknown, place: string): Experiment {
  const { experiment, problems } = checkExperiment(input)
  if (!experiment) throw new Damage(`in ${place}, ${problems[0].message.replace(/\.$/, '')}`)
  return experiment
}

function aligned({ t, x, v, c1 }: Paths, ...more: Matrix[]): boolean {
  return [x, v, c1, ...more].every(({ rows, columns }) => rows === x.rows && columns === t.length)
}

/** The part of a series, if any, whose arrays disagree in shape. */
function misshapen({ columns, profile, ensemble }: Series, samples: number): string | undefined {
  if (Object.values(columns).some((column) => column && column.length !== samples)) return 'columns'
  if (profile) {
    const { t, c, sem = c } = profile
    if (c.rows !== t.length || sem.rows !== c.rows || sem.columns !== c.columns) return 'profile'
  }
  if (!ensemble) return undefined
  const { kept, snapshots, groups, escapes, strip, checkpoint } = ensemble
  if (Object.values(checkpoint?.sums ?? {}).some(({ length }) => length !== 2 * samples)) return 'sums'
  if (kept && !(aligned(kept, kept.c2) && kept.t.length === samples)) return 'kept trajectories'
  if (!aligned(snapshots)) return 'snapshots'
  if (!aligned(groups, groups.count)) return 'groups'
  if (escapes && escapes.time.length !== escapes.well.length) return 'escapes'
  const lengths = [strip.x.length, strip.c1.length, strip.walls.rows]
  if (lengths.some((rows) => rows !== strip.t.length) || strip.bonds > 8 * strip.walls.columns) return 'strip'
  return undefined
}

function checkPoint(point: PointResult, experiment: Experiment, place: string): void {
  conform(pointSchema, point, [place])
  const { samples } = experiment.time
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
export async function validProject(input: unknown): Promise<Project> {
  conform(outline, input, [])
  const pace = pacer()
  const project: Project = { experiments: [] }
  const ids = new Set<string>()
  for (const [index, entry] of (input as Project).experiments.entries()) {
    const place = `experiments/${index}`
    if (ids.size === ids.add(entry.id).size) throw new Damage(`${place} has the id of an earlier experiment`)
    const valid = { ...entry, experiment: validExperiment(entry.experiment, place) }
    project.experiments.push(valid)
    await pace()
    if (!entry.result) continue
    const experiment = validExperiment(entry.result.experiment, `${place}/result`)
    const { points } = entry.result
    if (points.length !== countPoints(experiment)) {
      throw new Damage(`${place} has ${points.length} sweep points in place of ${countPoints(experiment)}`)
    }
    for (const [at, point] of points.entries()) {
      checkPoint(point, experiment, `${place}/points/${at}`)
      await pace()
    }
    valid.result = { ...entry.result, experiment }
  }
  return project
}
