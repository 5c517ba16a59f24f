// Default runs at random parameters, beside exact results. A comparison draws an experiment, and reads numbers off its
// result as [name, measured, exact]. Each is a { value, error }, or if it has no error, may be a plain number.
import { loadEngine } from './solvers.mjs'

const engine = await loadEngine()
const { clampedRelaxation, deepestRest, ringEquilibrium, ringFluctuations } = engine

/** Each run is about this long by the forecast, which does not depend on the machine. */
const SECONDS = 0.5
/** Errors from 16 groups put a sound number this far out once in 300 times. */
const OUTLYING = 3.5

let state = 0
const uniform = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647
const rounded = (value) => Number(value.toPrecision(3))
const between = (low, high) => rounded(low * (high / low) ** uniform())
const whole = (low, high) => Math.round(low * (high / low) ** uniform())
const oneOf = (...choices) => choices[Math.floor(uniform() * choices.length)]
/** Half are rings on which single modes matter. */
const anySpins = () => oneOf(whole(20, 2e4), whole(2e4, 1e12))

const pointOf = (spec) => engine.expandPoints(engine.parseExperiment(spec))[0]
const withStochastic = (spec, changes) => ({ ...spec, stochastic: { ...spec.stochastic, ...changes } })

function secondsOf(spec) {
  const point = pointOf(spec)
  const plan = engine.planOf(point)
  return engine.unitSeconds(point, plan) * engine.countUnits(plan)
}

/** The experiment with as many trajectories as fit into the time, or nothing if those are too few. */
function sized(spec, fewest, seconds = SECONDS) {
  const sizes = [1, 2, 4, 8, 16, 32, 64, 128].map((factor) =>
    withStochastic(spec, { trajectories: factor * fewest }),
  )
  return sizes.findLast((one) => secondsOf(one) <= seconds)
}

function run(spec) {
  const point = pointOf(spec)
  const series = engine.simulate(point)
  const summary = (number, quantity = 'x', from = 0) =>
    engine.ask(number, point, series, { quantities: [quantity], fit_from: from })
  return { point, summary }
}

/** Long enough to average over many times of relaxation. */
const longTime = (delta) => ({ end: rounded(between(30, 3000) * Math.max(delta, 1 / delta)), samples: 1001 })

/** A ring so large that its fluctuations are linear, in equilibrium for many times of decay, with any number of samples. */
function linear() {
  return {
    model: { theta: oneOf(between(0.6, 0.85), between(1.3, 4)), delta: between(0.1, 2) },
    initial: { equilibrium: 'positive' },
    time: { end: between(3000, 10_000), samples: whole(3, 2000) },
    stochastic: { spins: whole(1e8, 1e12) },
  }
}

/** A ring with a threshold that C₁ reaches now and then, some spreads out from where it rests. */
function watched(key, [near, far]) {
  const [theta, delta, spins] = [between(1.1, 5), between(0.05, 3), whole(20, 2e4)]
  const force = key === 'escape' ? oneOf(0, between(0.01, 0.5), -between(0.01, 0.5)) : 0
  const x0 = deepestRest(theta, force)
  const spread = Math.sqrt(ringEquilibrium(theta, spins, force).variances.whole.c1)
  const threshold = Math.min(0.9, rounded(Math.abs(x0 - force) + between(near, far) * spread))
  return {
    model: { theta, delta, force },
    initial: { x0, r: x0 - force },
    stochastic: { spins },
    [key]: { threshold },
  }
}

/** A number under `auto`, or now and then under a chosen algorithm, beside that under `exact`. */
function againstExact(spec, number) {
  const read = (changes) => run(withStochastic(spec, changes)).summary(number)
  const algorithm = oneOf('auto', 'auto', 'modes', 'split')
  const exact = read({ algorithm: 'exact', seed: spec.stochastic.seed + 1e6 })
  return [[`${number} under ${algorithm}`, read({ algorithm }), exact]]
}

function sizedForExact(spec, fewest) {
  const found = sized(withStochastic(spec, { algorithm: 'exact' }), fewest, 3 * SECONDS)
  return found && withStochastic(found, { algorithm: 'auto' })
}

const COMPARISONS = [
  {
    name: 'The exact ring',
    runs: 80,
    draw() {
      const [theta, delta, spins] = [oneOf(1, between(0.5, 1), between(1, 5)), between(0.01, 10), anySpins()]
      const force = oneOf(0, between(0.001, 1), -between(0.001, 1))
      // Two wells must both be visited often, or else one never.
      const barrier = (0.75 * spins * (1 - theta) ** 2) / theta
      if (
        theta < 1 &&
        barrier > 3 &&
        (force === 0 || spins * Math.abs(force * deepestRest(theta, force)) < 20)
      )
        return
      const initial = { equilibrium: 'both' }
      return sized(
        { model: { theta, delta, force }, initial, time: longTime(delta), stochastic: { spins } },
        16,
      )
    },
    read(spec) {
      const { point, summary } = run(spec)
      const { theta, spins, force } = point
      const exact = ringFluctuations(theta, spins, force)
      const names = ['n_var_x', 'v_sd', 'c1_sd', ...(force === 0 ? ['binder'] : [])]
      return [
        ['mean of x', summary('mean', 'x'), ringEquilibrium(theta, spins, force).moments.x],
        ...names.map((name) => [`mean of ${name}`, summary('mean', name), exact[name].whole]),
      ]
    },
  },
  {
    name: 'The clamped chain',
    runs: 60,
    draw() {
      const model = { theta: between(0.3, 5), delta: between(0.01, 10), clamped: true }
      const initial = {
        x0: oneOf(1, -1) * between(0.05, 1),
        r: oneOf(0, between(0.01, 1), -between(0.01, 1)),
      }
      const time = { end: rounded(between(1, 3000) / model.delta), samples: 1001 }
      return sized({ model, initial, time, stochastic: { spins: anySpins() } }, 16)
    },
    read(spec) {
      const { point, summary } = run(spec)
      const [t, window] = [engine.sampleTimes(point), { from: point.end / 2, to: point.end }]
      const [c1, c2] = [1, 2].map((n) => t.map((time) => point.delta * time).map(clampedRelaxation(point, n)))
      return [
        ['final c1', summary('final', 'c1'), c1.at(-1)],
        ['final c2', summary('final', 'c2'), c2.at(-1)],
        ['mean of c1', summary('mean', 'c1', window.from), engine.timeAverage(t, c1, window)],
      ]
    },
  },
  {
    name: 'A weak drive',
    runs: 40,
    draw() {
      const spec = linear()
      const drive_amplitude = rounded(between(1, 30) / Math.sqrt(spec.stochastic.spins))
      return sized(
        { ...spec, model: { ...spec.model, drive_amplitude, drive_frequency: between(0.1, 3) } },
        16,
      )
    },
    read(spec) {
      const { summary } = run(spec)
      const [gain, phase, area] = ['gain', 'phase', 'area'].map((number) =>
        summary(number, 'x', spec.time.end / 2),
      )
      const work = -Math.PI * spec.model.drive_amplitude ** 2 * gain.predicted * Math.sin(phase.predicted)
      return [
        ['gain', gain, gain.predicted],
        ['phase', phase, phase.predicted],
        ['area', area, work],
      ]
    },
  },
  {
    name: 'The spectrum’s peak',
    runs: 30,
    draw: () => sized({ ...linear(), spectrum: { from: 0 } }, 16),
    read(spec) {
      const { summary } = run(spec)
      return ['frequency', 'quality'].map((number) => [number, summary(number), summary(number).predicted])
    },
  },
  {
    name: 'Escapes, against `exact`',
    runs: 30,
    draw() {
      const spec = watched('escape', [1.5, 3.2])
      // Half start on top of the barrier instead, and fall into a well.
      const falling = {
        model: { ...spec.model, theta: between(0.3, 0.8), force: 0 },
        initial: {},
        escape: { threshold: 0.5 },
      }
      const { delta } = spec.model
      const time = { end: rounded(30 * Math.max(1, 1 / delta)), samples: 2 }
      return sizedForExact({ ...spec, ...oneOf({}, {}, falling), time }, 300)
    },
    read: (spec) => againstExact(spec, 'escape'),
  },
  {
    name: 'Switches, against `exact`',
    runs: 30,
    draw() {
      const spec = watched('switching', [0.3, 2])
      const { spins } = spec.stochastic
      const theta = rounded(1 - Math.sqrt(between(1, 3) / spins))
      const wells = {
        model: { ...spec.model, theta },
        switching: { threshold: rounded(0.85 * deepestRest(theta, 0)) },
      }
      const initial = { equilibrium: 'both' }
      return sizedForExact({ ...spec, ...oneOf({}, wells), initial, time: longTime(spec.model.delta) }, 16)
    },
    read: (spec) => againstExact(spec, 'switching_rate'),
  },
]

function deviationsOf({ name, runs, draw, read }) {
  // A comparison's draws do not depend on which others there are.
  state = [...name].reduce((sum, letter) => (31 * sum + letter.charCodeAt(0)) % 2_147_483_647, 1)
  return Array.from({ length: runs }, (_, index) => {
    let spec
    while (!spec) spec = draw()
    spec = withStochastic(spec, { seed: index + 1 })
    return read(spec).map(([number, { value, error }, exact]) => {
      const deviation = (value - (exact.value ?? exact)) / Math.hypot(error, exact.error ?? 0)
      if (Math.abs(deviation) > OUTLYING)
        console.log(`${name}: ${number} is ${deviation.toFixed(1)} errors off in ${JSON.stringify(spec)}\n`)
      return deviation
    })
  }).flat()
}

export function benchAccuracy() {
  return COMPARISONS.map((comparison) => {
    const all = deviationsOf(comparison)
    const found = all.filter(Number.isFinite)
    const mean = (of) => found.reduce((sum, one) => sum + of(one), 0) / found.length
    const within = (limit) => `${Math.round(100 * mean((one) => Math.abs(one) <= limit))}%`
    return {
      Comparison: comparison.name,
      Runs: comparison.runs,
      Numbers: found.length,
      'Without an error': all.length - found.length,
      Mean: mean(Number).toFixed(2),
      'Root mean square': Math.sqrt(mean((one) => one * one)).toFixed(2),
      'Within 1': within(1),
      'Within 2': within(2),
      Largest: Math.max(...found.map(Math.abs)).toFixed(1),
    }
  })
}
