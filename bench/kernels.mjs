// Time for each update beside baseline.c. The baseline's time is the same for each trajectory, so it runs fewer.
import { baseline, CRITICAL, ours, short, times, updatesIn } from './measure.mjs'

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
