import { expect, it } from 'vitest'
import { parseExperiment } from '../engine/experiment/parse'
import { expandPoints } from '../engine/experiment/point'
import { isTheory } from '../engine/model/methods'
import { KERNELS } from '../engine/stochastic/kernels'
import { simulate } from '../engine/stochastic/simulate'
import { solveTheory } from '../engine/theory/registry'
import { methodsParagraph } from './methods-paragraph'

function resultOf(settings, algorithmAt = (point) => point.algorithm) {
  const experiment = parseExperiment({
    model: { theta: 0.98, delta: 0.1 },
    initial: { x0: 0.2, r: 0.1 },
    time: { end: 5, samples: 6 },
    stochastic: { trajectories: 2, seed: 7 },
    ...settings,
  })
  const points = expandPoints(experiment).map((point) => ({
    series: experiment.methods.map((method) =>
      isTheory(method) ? solveTheory(method, point) : simulate({ ...point, algorithm: algorithmAt(point) }),
    ),
  }))
  return { experiment, state: 'complete', points, provenance: { version: '0.2.0', versions: ['0.2.0'] } }
}

it('gives a tolerance only for what was integrated', () => {
  const closed = methodsParagraph(resultOf({ methods: ['critical', 'composite'] }))
  expect(closed).toContain('The critical and composite approximations were evaluated in closed form.')
  expect(closed).not.toMatch(/tolerance|simulated|seed/)
  const mixed = methodsParagraph(resultOf({ methods: ['macroscopic', 'critical', 'fast-spin'] }))
  expect(mixed).toMatch(
    /The macroscopic equations were integrated .*DOP853.* of 1e-10, with the correlations/,
  )
  expect(mixed).toMatch(
    /The fast-spin equations were integrated [^.]* of 1e-10\. The critical approximation was/,
  )
})

it('names every version and kernel that took part, and where', () => {
  const settings = { methods: ['stochastic'], sweep: { spins: [10, 1000] } }
  const result = resultOf(settings, ({ spins }) => (spins === 10 ? 'exact' : 'split'))
  result.provenance.versions = ['0.1.0', '0.2.0']
  result.points[1].series[0].provenance.kernel = 'split/1, split/2'
  const text = methodsParagraph(result)
  expect(text).toContain('Glauber Lab 0.1.0 and 0.2.0')
  expect(text).toContain('{Versions 0.1.0 and 0.2.0}')
  expect(text).toContain(`${KERNELS.exact.description} (algorithm “exact”; revision 1) for N = 10,`)
  expect(text).toMatch(/“split”; revisions 1 and 2; time step h = [\d.]+\) for N = 1000\./)
})

it('does not describe a method that has not run', () => {
  const result = { ...resultOf({}), state: 'partial' }
  result.points[0].series.pop()
  expect(methodsParagraph(result)).not.toContain('macroscopic')
  expect(methodsParagraph(result)).toContain('[The run is unfinished: it has 2 whole trajectories in all.]')
})

it('states a force, a drive, a stretch and a start in equilibrium as they were given', () => {
  const text = methodsParagraph(
    resultOf({
      methods: ['stochastic', 'macroscopic'],
      model: { theta: 0.8, delta: 0.1, drive_amplitude: 0.01 },
      initial: { equilibrium: 'negative', x0: 0.05 },
      cases: [
        {
          force: [
            [0, 0],
            [2, 0.1],
          ],
        },
        { force: 0.2 },
      ],
      sweep: { stretch: [1, 3] },
    }),
  )
  expect(text).toContain('linear between the points (t, f) = (0, 0), (2, 0.1); or is constant at 0.2.')
  expect(text).toContain('ẍ + x = C₁ + f + A sin Ωt, with A = 0.01 and Ω = 1.')
  expect(text).toMatch(
    /equilibrium at the first θ and f, .* smaller x .* kick of x₀ = 0.05, v₀ = 0 .* up to t = 5\./,
  )
  expect(text).toContain('a stretch of 1, 3.')
})

it('states a clamp, and no motion', () => {
  const text = methodsParagraph(
    resultOf({ methods: ['macroscopic'], model: { theta: 1, delta: 1, clamped: true } }),
  )
  expect(text).toMatch(/clamped at x = 0.2, .* The initial state was Cₙ = rⁿ with r = 0.1,/)
})

it('gives the N of the linear noise theory when nothing is simulated, and where it stops holding', () => {
  const text = methodsParagraph(resultOf({ methods: ['linear-noise'], sweep: { spins: [10, 1e6] } }))
  expect(text).toMatch(/for N = 10, 1e6 spins, with the ring’s modes in \d+ groups/)
  expect(text).toMatch(/too large at some parameter sets, the earliest being t = \d/)
  expect(text).not.toMatch(/simulated|seed/)
})

it('gives the flux its own start, and no other', () => {
  const text = methodsParagraph(resultOf({ methods: ['stochastic'], switching: { method: 'flux' } }))
  expect(text).toMatch(/reactive flux.*began on the top/)
  expect(text).not.toMatch(/initial state|samples/)
})

it('says how the spectrum and the switches were gathered, if they were', () => {
  const settings = { methods: ['stochastic'], time: { end: 100, samples: 11 } }
  expect(methodsParagraph(resultOf(settings))).not.toMatch(/spectrum|switch/)
  const spectrum = { from: 20, interval: 0.25, segment: 30 }
  const text = methodsParagraph(resultOf({ ...settings, spectrum, switching: { threshold: 0.2 } }))
  // Segments have 128 values, and the last ends with the run.
  expect(text).toMatch(
    /Welch’s method from t = 20\.25 on, .* intervals of 0\.25, .* duration 32 under a Hann/,
  )
  expect(text).toMatch(/watched also within each step, .* with c = 0\.2\./)
})
