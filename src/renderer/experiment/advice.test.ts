import { expect, it } from 'vitest'
import { parseExperiment } from '../../engine/experiment/parse'
import { IN_KEYS } from '../../engine/experiment/words'
import { resultWarnings } from '../../engine/measure/questions'
import { wordCaution } from '../../engine/measure/warning'
import { adviceFor } from './advice'
import { canPreview, curvesKey, statusOf } from './status'

const experiment = (more = {}) =>
  parseExperiment({ model: { theta: 0.9, delta: 0.1 }, time: { end: 10 }, ...more })

it('calls results stale only when a parameter has changed, not a title or a drawn seed', () => {
  const result = { experiment: experiment({ stochastic: { seed: 5 } }), state: 'complete' }
  expect(statusOf(experiment({ title: 'Renamed' }), result, undefined)).toBe('complete')
  expect(statusOf(experiment({ initial: { x0: 1 } }), result, undefined)).toBe('stale')
})

it('previews a simulation only if it is quick, and then also without any theory', () => {
  const ofSize = (trajectories) =>
    experiment({ methods: ['stochastic'], stochastic: { spins: 1e12, trajectories } })
  expect([10, 1e7].map(ofSize).map(canPreview)).toEqual([true, false])
})

it('has the same theories after a change that only the simulation sees', () => {
  expect(curvesKey(experiment({ stochastic: { spins: 50 } }))).toBe(curvesKey(experiment()))
  const gathering = { spectrum: { from: 0, interval: 0.1 }, switching: { threshold: 0.3 } }
  expect(curvesKey(experiment(gathering))).toBe(curvesKey(experiment()))
  expect(curvesKey(experiment({ initial: { r: 0.5 } }))).not.toBe(curvesKey(experiment()))
})

it('names the sweep point that failed, and says a shared note once', () => {
  const point = (error?) => ({ series: [{ method: 'critical', error, notes: ['Far from θ = 1.'] }] })
  const result = {
    experiment: experiment({ sweep: { theta: [0.1, 0.2] } }),
    points: [point(), point('The step underflowed.')],
  }
  expect(resultWarnings(result, IN_KEYS, []).map((one) => wordCaution(one, IN_KEYS))).toEqual([
    'critical, at theta = 0.2: Failed. The step underflowed.',
    'critical: Far from θ = 1.',
  ])
  expect(adviceFor({ status: 'failed', result, mistakes: 0 }).text).toMatch(
    /Critical, at θ = 0.2, failed.*Retry/,
  )
})
