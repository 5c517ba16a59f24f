// Time for each update beside baseline.c. The baseline's time is the same for each trajectory, so it runs fewer.
import { baseline, CRITICAL, native, ours, short, times, updatesIn } from './measure.mjs'

const FIGURE_7 = { theta: 0.37, delta: 0.1, x0: 0.25, r: 0.2, spins: 1e5, trajectories: 100, end: 50_000 }
const FIGURE_8 = { theta: 0.95, delta: 0.01, x0: 0.5, r: 0, spins: 1e8, trajectories: 1, end: 1000 }
const TINY = { theta: 0.5, delta: 0.5, x0: 0.8, r: 0, spins: 16, trajectories: 1e6, end: 20, samples: 11 }

const SPLIT = { algorithm: 'split' }
const ENSEMBLE = { ...CRITICAL, trajectories: 1000 }
const OTHER_WELL = { ...FIGURE_7, x0: -0.25, r: -0.2 }

// Name, work, and the baseline's mode and trajectories.
const AUTO_CASES = [
  ['θ = 0.98, N = 1e6 × 1000', ENSEMBLE, 'tuned', 4],
  ['Figure 7', FIGURE_7, 'tuned', 1],
  ['Figure 7 in the other well', OTHER_WELL, 'tuned', 1],
  ['Figure 8 × 100 trajectories', { ...FIGURE_8, trajectories: 100 }, 'tuned', 1],
  ['N = 16 × 1e6, 11 samples', TINY, 'textbook', 1e5],
  ['N = 16 × 2e5', { ...TINY, trajectories: 2e5, samples: 201 }, 'textbook', 1e5],
]

const WARM = { theta: 0.9, delta: 0.5, x0: 0.5, r: 0.5, end: 500, samples: 101 }

// About five seconds each. The textbook loop is the faster only on the smallest.
const SMALL_CASES = [
  [16, 1e5, 'textbook'],
  [128, 16_000, 'tuned'],
  [512, 14_000, 'tuned'],
  [2000, 7000, 'tuned'],
].map(([spins, trajectories, mode]) => [
  `N = ${spins} × ${trajectories}`,
  { ...WARM, spins, trajectories },
  mode,
  trajectories / 10,
])

const FAST = { ...WARM, delta: 1, spins: 1e8, trajectories: 300, end: 100 }
const CLAMPED = { ...WARM, clamped: true, spins: 1e9, trajectories: 100, end: 100 }

const SPIN_CASES = [
  ['θ = 0.98, N = 1e6 × 40, `split`', { ...CRITICAL, trajectories: 40, ...SPLIT }, 'tuned', 4],
  ['The same × 1024, `multispin`', { ...CRITICAL, trajectories: 1024, algorithm: 'multispin' }, 'tuned', 4],
  ['Figure 7, `split`', { ...FIGURE_7, ...SPLIT }, 'tuned', 1],
  ['Figure 7 in the other well, `split`', { ...OTHER_WELL, ...SPLIT }, 'tuned', 1],
  ['Figure 8, `split`', { ...FIGURE_8, ...SPLIT }, 'tuned', 1],
  ['θ = 0.98, N = 1e6 × 4, `exact`', { ...CRITICAL, trajectories: 4, algorithm: 'exact' }, 'textbook', 1],
]

/** The least seconds of each of two commands over three alternating runs, since other load only ever slows one. */
function bestOf(first, second) {
  const rounds = [0, 1, 2].map(() => [first().seconds, second().seconds])
  return [0, 1].map((side) => Math.min(...rounds.map((round) => round[side])))
}

function againstBaseline(cases) {
  return cases.map(([name, work, mode, trajectories]) => {
    const fewer = { ...work, trajectories }
    const seconds = bestOf(
      () => baseline(mode, fewer),
      () => ours(work),
    )
    const theirs = (1e9 * seconds[0]) / updatesIn(fewer)
    const mine = (1e9 * seconds[1]) / updatesIn(work)
    return {
      Work: name,
      'Ours, s': short(seconds[1]),
      'Ours, ns': short(mine),
      'Baseline, ns': `${short(theirs)} (${mode})`,
      Ratio: times(theirs / mine),
    }
  })
}

export const benchAuto = () => againstBaseline(AUTO_CASES)
export const benchKernels = () => againstBaseline(SPIN_CASES)

export const benchSmall = () => againstBaseline(SMALL_CASES)

/** Work that grows, at a cost that should not. */
export function benchFlat() {
  return [
    ['N = 1e8 × 300, t = 100: δ = 100 against δ = 1', FAST, { delta: 100 }],
    ['The same with δ = 1e4', FAST, { delta: 1e4 }],
    ['Clamped, N = 1e9 × 100: t = 3e4 against t = 100', CLAMPED, { end: 3e4 }],
  ].map(([name, work, more]) => {
    const [less, larger] = bestOf(
      () => ours(work),
      () => ours({ ...work, ...more }),
    )
    return { Work: name, 'Less, s': short(less), 'More, s': short(larger), Ratio: times(larger / less) }
  })
}

/** The step of `modes` beside modes.c, less start-up. This ring has 8 groups and a step of 0.5. */
export function benchLimit() {
  const [work, step] = [{ ...ENSEMBLE, end: 5000 }, 0.5]
  const [theirs, mine] = bestOf(
    () => native('modes', ['-ffast-math', '-Wno-psabi', '-DGROUPS=8'], step, work),
    () => ({ seconds: ours(work).seconds - ours({ ...work, trajectories: 1 }).seconds }),
  ).map((seconds) => (1e9 * seconds * step) / (work.trajectories * work.end))
  return [{ 'Ours, ns a step': short(mine), 'C, ns a step': short(theirs), Ratio: times(mine / theirs) }]
}

export function benchSizes() {
  return [1e9, 1e12, 1e15].map((spins) => {
    const runs = []
    const [usual, large] = bestOf(
      () => (runs[0] = ours(ENSEMBLE)),
      () => (runs[1] = ours({ ...ENSEMBLE, spins })),
    )
    return {
      N: spins.toExponential().replace('+', ''),
      'Time, s': short(large),
      'Over the time at 1e6': times(large / usual),
      'Over the peak memory at 1e6': times(runs[1].bytes / runs[0].bytes),
    }
  })
}

export function benchWorkers() {
  return [
    ['An ensemble, N = 1e6 × 100', { ...CRITICAL, trajectories: 100, ...SPLIT }],
    ['One chain of 2e8', { ...CRITICAL, spins: 2e8, trajectories: 1, ...SPLIT }],
    ['N = 1e6 × 16000, `modes`', { ...CRITICAL, trajectories: 16_000 }],
  ].map(([name, work]) => {
    const [one, two] = bestOf(
      () => ours(work, 1),
      () => ours(work, 2),
    )
    const seconds = { 'One worker, s': short(one), 'Two, s': short(two) }
    return { Work: name, ...seconds, Ratio: times(one / two) }
  })
}
