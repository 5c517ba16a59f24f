import fc from 'fast-check'
import { checkExperiment } from '../../src/engine/experiment/parse'
import { expandPoints } from '../../src/engine/experiment/point'
import { COLUMNS } from '../../src/engine/model/observables'

export const HOSTILE_TEXTS = [
  '<img src=x onerror=alert(1)>',
  '=1+1',
  '$(touch pwned) `touch pwned`; \'"\\',
  'two\n#SBATCH --output=pwned\ntouch pwned\r\n',
  '""" \'\'\' # [1,5] − .5 “q” \x1b[31m\x7f\0',
]

const text = fc.oneof(fc.constantFrom(...HOSTILE_TEXTS), fc.string({ unit: 'binary' }))
const between = (min: number, max: number) => fc.double({ min, max, noNaN: true })
const maybe = (values) => fc.option(values, { nil: undefined })
const few = (values) => fc.array(values, { minLength: 1, maxLength: 3 })

export const experiments = fc
  .record({
    title: text,
    notes: text,
    methods: fc.constantFrom(['stochastic', 'macroscopic'], ['averaged'], ['stochastic']),
    model: fc.record({
      theta: fc.oneof(
        between(1e-6, 1e9),
        fc.constant([
          [0, 2],
          [500, 1],
        ]),
      ),
      delta: between(1e-9, 1e9),
    }),
    initial: fc.record({ x0: fc.oneof(fc.constant(-0), between(-1e9, 1e9)), r: maybe(between(-1, 1)) }),
    time: fc.record({ end: between(1e-15, 1e12), samples: fc.integer({ min: 2, max: 6 }) }),
    stochastic: fc.record({ spins: fc.integer({ min: 3 }), seed: maybe(fc.maxSafeNat()) }),
    sweep: maybe(
      fc.record({
        v0: fc.oneof(few(fc.integer({ min: -999, max: 999 })), fc.constant({ from: 0, to: 1, count: 2 })),
      }),
    ),
    cases: maybe(few(fc.record({ trajectories: maybe(fc.integer({ min: 1, max: 1e6 })) }))),
    charts: maybe(
      few(fc.record({ title: maybe(fc.string()), log_y: fc.boolean(), x_range: fc.constant([0, 5]) })),
    ),
  })
  .map((input) => checkExperiment(input).experiment)
  .filter(Boolean)

/** Any bits at all, so also NaNs with payloads, and a view into a larger buffer. */
const vector = (length: number) =>
  fc
    .uint8Array({ minLength: 8 * length + 8, maxLength: 8 * length + 8 })
    .map((bytes) => new Float64Array(bytes.buffer).subarray(1))
const table = (rows: number, columns: number) =>
  vector(rows * columns).map((data) => ({ rows, columns, data }))
const paths = (rows: number, times: number, more = {}) =>
  fc.record({
    t: vector(times),
    x: table(rows, times),
    v: table(rows, times),
    c1: table(rows, times),
    ...more,
  })
const state = fc.constantFrom('complete', 'partial', 'failed')

const ensembles = (samples: number) =>
  fc.record({
    finished: fc.nat(),
    independent: fc.boolean(),
    kept: maybe(paths(2, samples, { c2: table(2, samples) })),
    snapshots: paths(0, 1),
    groups: paths(3, 2, { count: table(3, 2) }),
    escapes: maybe(fc.record({ threshold: between(0, 1), time: vector(3), well: vector(3) })),
    strip: fc.record({
      t: vector(2),
      x: vector(2),
      c1: vector(2),
      bonds: fc.constant(20),
      walls: fc.uint8Array({ minLength: 6, maxLength: 6 }).map((data) => ({ rows: 2, columns: 3, data })),
    }),
    checkpoint: fc.record({
      plan: fc.record({
        algorithm: fc.constant('split'),
        revisions: few(fc.nat()),
        step: fc.double(),
        rounds: few(fc.nat()),
      }),
      done: few(fc.tuple(fc.nat(), fc.nat())),
      begun: few(fc.record({ unit: fc.nat(), samples: fc.nat(), path: fc.record({ x: vector(samples) }) })),
      sums: fc.record({ x: vector(2 * samples), x_x: vector(2 * samples) }),
    }),
  })

const series = (method: string, samples: number) =>
  fc.record({
    method: fc.constant(method),
    state,
    error: maybe(text),
    columns: fc.dictionary(fc.constantFrom(...COLUMNS), vector(samples), { maxKeys: 3 }),
    notes: fc.array(text, { maxLength: 2 }),
    provenance: fc.record({
      step: fc.double(),
      algorithm: text,
      cutoff: fc.constantFrom(NaN, -Infinity, -0),
    }),
    profile: maybe(fc.record({ t: vector(1), c: table(1, 4), sem: maybe(table(1, 4)) })),
    escapeTime: maybe(fc.double()),
    ensemble: method === 'stochastic' ? ensembles(samples) : fc.constant(undefined),
  })

const results = experiments.chain((experiment) =>
  fc.record({
    experiment: fc.constant(experiment),
    state,
    shard: maybe(fc.constant({ index: 2, count: 3 })),
    points: fc.tuple(
      ...expandPoints(experiment).map(({ values, samples }) =>
        fc.record({
          values: fc.constant(values),
          t: vector(samples),
          series: fc.tuple(...experiment.methods.map((method) => series(method, samples))),
        }),
      ),
    ),
    provenance: fc.constant({
      version: '0.1.0',
      versions: ['0.1.0'],
      started: '2026-01-01T00:00:00.000Z',
      seconds: 1.5,
      workers: 2,
    }),
  }),
)

export const projects = fc.record({
  experiments: fc.uniqueArray(fc.record({ id: text, experiment: experiments, result: maybe(results) }), {
    maxLength: 3,
    selector: (entry) => entry.id,
  }),
})

/** A value with each array as its bytes and no undefined keys, so that equality is to the bit. */
export function bits(value) {
  if (ArrayBuffer.isView(value)) {
    return `${value.constructor.name} ${Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('hex')}`
  }
  if (Array.isArray(value)) return value.map(bits)
  if (typeof value !== 'object' || value === null) return value
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, item]) => (item === undefined ? [] : [[key, bits(item)]])),
  )
}
