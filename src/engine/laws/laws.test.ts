import { expect, it, vi } from 'vitest'

// A term that no law has heard of, in a copy of the engine that no other test shares.
vi.resetModules()
const { PARAMETER_NAMES, PARAMETERS } = await import('../model/parameters')
PARAMETERS.friction = { ...PARAMETERS.force, key: 'model.friction', schedule: undefined }
PARAMETER_NAMES.push('friction')
const { LAW_NAMES, lawAllows } = await import('./laws')
const { compute } = await import('../../../test/support/compute')
const { expandPoints } = await import('../experiment/point')
const { ask } = await import('../measure/asking.test-support')
const { CASES } = await import('../measure/cases.test-support')
vi.resetModules()

it.each(CASES)(
  'a new term of the model turns off the prediction of $numbers',
  ({ numbers, input, chart }) => {
    const { experiment, points } = compute(input)
    const [point] = expandPoints(experiment)
    const damped = { ...point, friction: 0.1 }
    expect(LAW_NAMES.filter((law) => lawAllows(law, damped))).toEqual([])
    expect(lawAllows('rest', point)).toBe(true)
    for (const number of numbers) {
      for (const series of points[0].series) expect(ask(number, damped, series, chart).predicted).toBeNaN()
    }
  },
)
