import { describe, expect, it } from 'vitest'
import { compute } from '../../test/support/compute'
import { newChart } from '../engine/experiment/charts'
import { fingerprint, withStochastic } from '../engine/experiment/fingerprint'
import { parseExperiment } from '../engine/experiment/parse'
import { pointsOf } from '../engine/experiment/point'
import { usesFlux } from '../engine/experiment/thresholds'
import { remedied } from '../engine/measure/remedy'
import { buildFigure } from './build'
import { needOf } from './needs'
import { VIEW_CHOICES, VIEWS } from './views/registry'

const PLAIN = { model: { theta: 0.8, delta: 0.5 }, initial: { x0: 0.3, r: 0.1 }, time: { end: 30 } }

const STARTS = {
  plain: PLAIN,
  'clamped, with one theory': {
    ...PLAIN,
    methods: ['macroscopic'],
    model: { ...PLAIN.model, clamped: true },
  },
  'swept, for another measure': { measure: 'damping', model: { delta: 0.5 }, sweep: { theta: [1.5, 2] } },
  'hot, for another measure': { measure: 'spectrum', model: { theta: 1.2, delta: 0.1 } },
}

/** The experiment once the button has been pressed for as long as it is there. */
function setUp(start, { settings }) {
  const chart = newChart({ ...VIEWS[settings.view].start, ...settings })
  let [experiment, presses] = [parseExperiment({ ...start, charts: [chart] }), 0]
  for (let need; presses < 5 && (need = needOf(chart, experiment)); presses++) {
    experiment = remedied(experiment, need.remedy)
    expect(experiment?.charts).toEqual([chart])
  }
  return { chart, experiment, presses }
}

const results = new Map()

describe.each(VIEW_CHOICES)('$label', (choice) => {
  it.each(Object.keys(STARTS))('is set up by its button from an experiment that is %s', (name) => {
    expect(setUp(STARTS[name], choice).presses).toBeLessThanOrEqual(name === 'plain' ? 1 : 2)
  })

  it('then has something to draw', () => {
    const { chart, experiment } = setUp(PLAIN, choice)
    const key = fingerprint(experiment)
    // A few trajectories show whether there is anything. Those of the flux are short, and most do not cross.
    const trajectories = pointsOf(experiment).every(usesFlux) ? 100 : 4
    const few = { ...withStochastic(experiment, { trajectories, seed: 1 }), planned: undefined }
    if (!results.has(key)) results.set(key, compute(few))
    expect(buildFigure(chart, results.get(key)).missing).toBeUndefined()
  })
})
