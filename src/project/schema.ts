// The kinds of all that project.json holds, once its arrays are in place. engine/result.ts says what they mean.
import { z } from 'zod'
import { layoutSchema } from '../engine/layout'
import { GATHERED, type GatheredName } from '../engine/measure/gathered'
import { METHOD_NAMES } from '../engine/model/methods'
import { COLUMNS, MEASURED } from '../engine/model/observables'
import { PARAMETER_NAMES, SWEEP_KEYS } from '../engine/model/parameters'
import * as Engine from '../engine/result'

/** A key that is left out here would be set aside as unknown when a file is opened, so the compiler asks for all. */
const fieldsOf = <Type>(shape: Record<keyof Type, z.ZodType>) => z.strictObject(shape)

function anyOf<Name extends string>(names: readonly Name[], kind: z.ZodType): Record<Name, z.ZodType> {
  return Object.fromEntries(names.map((name) => [name, kind.optional() as z.ZodType])) as Record<
    Name,
    z.ZodType
  >
}

function matrixOf(type: typeof Float64Array | typeof Uint8Array): z.ZodType {
  return z.custom((value) => {
    const { rows = NaN, columns = NaN, data } = (value ?? {}) as Partial<Engine.Matrix>
    return data instanceof type && data.length === rows * columns
  })
}

const anyNumber = z.custom((value) => typeof value === 'number')
const count = z.int().min(0)
const state = z.enum(['complete', 'partial', 'failed'])
const vector = z.custom((value) => value instanceof Float64Array)
const vectors = z.record(z.string().regex(/^\w+$/), vector)
const table = matrixOf(Float64Array)
const paths = { t: vector, x: table, v: table, c1: table, work: table.optional() }

// Unknown keys stay in a checkpoint, and end with it: they would be wrong in the one that replaces it.

const plan = fieldsOf<Engine.Plan>({
  algorithm: z.string(),
  revisions: z.array(count),
  step: anyNumber,
  settings: z.record(z.string(), z.number()).optional(),
  spectrum: fieldsOf<Engine.SpectrumPlan>({
    parts: count.min(1),
    stride: count.min(1),
    length: count,
  }).optional(),
  gathering: count.optional(),
  rounds: z.array(count),
})

const ensembleCheckpoint = z.object({
  plan,
  done: z.array(z.tuple([count, count])),
  begun: z.array(
    z.object({
      unit: count,
      samples: count,
      path: vectors.optional(),
      profile: vector.optional(),
      gathered: z.object({ time: z.number(), tables: vectors }).optional(),
    }),
  ),
  sums: vectors,
  profileSums: vectors.optional(),
  totals: vectors.optional(),
})

const sizeAtTime = z.object({ t: anyNumber, size: anyNumber })

const solverPosition = z.object({
  version: count,
  sample: count,
  tick: count.optional(),
  origin: z.number(),
  integrator: z.object({
    t: z.number(),
    lastSize: z.number(),
    nextSize: anyNumber,
    steps: z.object({ explicit: count, implicit: count }),
    choice: z.record(z.string(), z.union([z.boolean(), anyNumber])),
  }),
  y: vector,
})

const noiseCheckpoint = solverPosition.extend({
  escapeTime: anyNumber,
  limits: z.object({
    holdsUntil: anyNumber,
    bySwitching: z.boolean(),
    switched: anyNumber,
    ringTooShort: anyNumber,
  }),
})

const hierarchyCheckpoint = solverPosition.extend({
  basis: z.enum(['sites', 'modes']),
  form: z.number(),
  work: z.object({ done: z.number(), force: z.number() }).optional(),
  findings: z.object({
    cutShort: z.boolean(),
    lastHot: sizeAtTime,
    cooled: sizeAtTime,
    escapeTime: anyNumber,
  }),
})

const gathered = Object.fromEntries(
  GATHERED.map(([name, { kinds }]) => {
    const about = Object.entries(kinds).map(([key, kind]) => [key, kind === 'vector' ? vector : z.number()])
    return [
      name,
      z.strictObject({ blocks: table, groups: table, ...Object.fromEntries(about) }).optional() as z.ZodType,
    ]
  }),
) as Record<GatheredName, z.ZodType>

const ensemble = fieldsOf<Engine.Ensemble>({
  finished: count,
  independent: z.boolean(),
  // A result from before an observable was measured lacks it.
  kept: z.strictObject({ ...anyOf(MEASURED, table), ...paths, c2: table }).optional(),
  snapshots: fieldsOf<Engine.Ensemble['snapshots']>(paths),
  groups: fieldsOf<Engine.Groups>({ ...paths, count: table, ...anyOf(Engine.POWERS, table) }),
  escapes: fieldsOf<Engine.Escapes>({ threshold: z.number(), time: vector, well: vector }).optional(),
  fates: vector.optional(),
  ...gathered,
  strip: fieldsOf<Engine.Strip>({
    t: vector,
    x: vector,
    c1: vector,
    bonds: count,
    driven: z.boolean().optional(),
    walls: matrixOf(Uint8Array),
  }),
  checkpoint: ensembleCheckpoint.optional(),
  plan: plan.optional(),
})

const flag = z.boolean().optional()

const warning = z.strictObject({
  kind: z.string(),
  cause: z.string(),
  remedy: z
    .strictObject({
      set: z.strictObject(anyOf(PARAMETER_NAMES, z.union([z.number(), z.string()]))).optional(),
      clear: z.enum(PARAMETER_NAMES).optional(),
      add: z.enum(METHOD_NAMES).optional(),
      advice: z.string().optional(),
    })
    .optional(),
  ofScope: flag,
  failure: flag,
})

const series = fieldsOf<Engine.Series>({
  method: z.enum(METHOD_NAMES),
  state,
  error: z.string().optional(),
  columns: z.strictObject(anyOf(COLUMNS, vector)),
  notes: z.array(z.string()),
  warnings: z.array(warning).optional(),
  provenance: z.record(z.string(), z.union([z.string(), anyNumber]).optional()),
  profile: fieldsOf<Engine.Profile>({ t: vector, c: table, sem: table.optional() }).optional(),
  periods: z.strictObject({ sums: vector, edges: vector, ticks: count }).optional(),
  ensemble: ensemble.optional(),
  escapeTime: anyNumber.optional(),
  checkpoint: z.union([hierarchyCheckpoint, noiseCheckpoint]).optional(),
})

export const pointSchema = fieldsOf<Engine.PointResult>({
  values: z.strictObject(anyOf(SWEEP_KEYS, z.number())),
  t: vector,
  series: z.array(series),
})

const result = fieldsOf<Engine.Result>({
  experiment: z.unknown(),
  state,
  shard: fieldsOf<Engine.Shard>({ index: count.min(1), count })
    .refine((shard) => Number(shard.index) <= Number(shard.count))
    .optional(),
  points: z.array(z.unknown()),
  provenance: fieldsOf<Engine.Result['provenance']>({
    version: z.string(),
    versions: z.array(z.string()),
    started: z.string(),
    seconds: z.number(),
    workers: count,
  }),
})

/** All but the experiments' settings and the points, which are checked one at a time. */
export const outlineSchema = fieldsOf<Omit<Engine.Project, 'extras'>>({
  experiments: z.array(
    fieldsOf<Engine.Entry>({ id: z.string(), experiment: z.unknown(), result: result.optional() }),
  ),
  layout: layoutSchema.optional(),
})
