const both = { equilibrium: 'both' }
const ring = (spins, trajectories = 16, more = {}) => ({ spins, trajectories, seed: 1, ...more })
const cooling = [
  [0, 1.02],
  [800, 0.94],
]

/** For each number, an experiment that gives it, and its chart's settings. Most have something to be warned of. */
export const CASES = [
  {
    numbers: ['final', 'mean', 'distance'],
    chart: { quantities: ['c1'], fit_from: 5 },
    input: {
      model: { theta: 0.9, delta: 0.5 },
      initial: { x0: 0.5 },
      time: { end: 20 },
      stochastic: ring(1e4),
    },
  },
  {
    numbers: ['mean'],
    chart: { quantities: ['n_var_x'], fit_from: 0 },
    warns: 'drifting-n_var_x',
    input: {
      methods: ['stochastic'],
      model: { theta: 1.2, delta: 0.1 },
      time: { end: 40 },
      stochastic: ring(1e6, 400),
    },
  },
  {
    numbers: ['rate'],
    chart: { quantities: ['amplitude'], fit_from: 10, fit_to: 300 },
    warns: 'fit-in-noise',
    input: {
      model: { theta: 2, delta: 0.1 },
      initial: { x0: 0.1 },
      time: { end: 300, samples: 601 },
      stochastic: ring(1e6),
    },
  },
  {
    numbers: ['gain', 'phase'],
    chart: { fit_from: 20 },
    warns: 'unsettled-response',
    input: {
      model: { theta: 2, delta: 0.02, drive_amplitude: 1e-3 },
      initial: both,
      time: { end: 100 },
      stochastic: ring(1e8),
    },
  },
  {
    numbers: ['area'],
    warns: 'open-loop',
    input: {
      model: { theta: 2, delta: 0.02, drive_amplitude: 1e-3 },
      initial: both,
      time: { end: 20 },
      stochastic: ring(1e9),
    },
  },
  {
    numbers: ['jarzynski'],
    warns: 'dominated-work',
    input: {
      model: {
        theta: 1.5,
        delta: 1,
        force: [
          [0, 0],
          [2, 0.3],
        ],
      },
      initial: both,
      time: { end: 2 },
      stochastic: ring(2000, 64),
    },
  },
  {
    numbers: ['frequency', 'quality'],
    warns: 'unsettled-spectrum',
    input: {
      model: { theta: 2, delta: 0.1 },
      initial: { x0: 0.2 },
      time: { end: 2048 },
      stochastic: ring(1e6),
      spectrum: { from: 0 },
    },
  },
  {
    numbers: ['switching_rate', 'ln_rate_positive', 'ln_rate_negative'],
    warns: 'threshold-too-near',
    input: {
      model: { theta: 0.8, delta: 1 },
      initial: both,
      time: { end: 500 },
      stochastic: ring(40),
      switching: { threshold: 0.1 },
    },
  },
  {
    numbers: ['switching_rate', 'ln_rate_positive', 'ln_rate_negative'],
    warns: 'few-crossings',
    input: {
      model: { theta: 0.8, delta: 1, force: 0.02 },
      stochastic: ring(3000, 32),
      switching: { method: 'flux' },
    },
  },
  {
    numbers: ['escape', 'delay'],
    input: {
      model: { theta: cooling, delta: 0.5 },
      initial: both,
      time: { end: 800 },
      stochastic: ring(1e9),
      escape: { threshold: 0.05 },
    },
  },
  {
    numbers: ['escape', 'escape_force'],
    warns: 'starts-escaped',
    input: {
      methods: ['stochastic'],
      model: {
        theta: 0.8,
        delta: 1,
        force: [
          [0, -0.1],
          [200, 0.2],
        ],
      },
      initial: { equilibrium: 'negative' },
      time: { end: 200 },
      stochastic: ring(1e4),
      escape: { threshold: 0.6 },
    },
  },
  {
    numbers: ['entropy'],
    input: {
      model: { theta: 1.5, delta: 1 },
      initial: { x0: 1 },
      time: { end: 5 },
      stochastic: ring(20, 400, { snapshots: 3 }),
    },
  },
]
