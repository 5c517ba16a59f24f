import { describe, expect, test } from 'vitest'
import { Dop853 } from './dop853'
import { Integrator } from './integrator'
import { Radau } from './radau'
import { Space } from './space'

/** y′ = f(t, y) in one variable. */
function scalarSystem(f, jacobian) {
  const space = new Space(1)
  let slope = 0
  return {
    space,
    derivative: (t, y, out) => (out.values[0] = f(t, y.values[0])),
    magnitude: () => 1,
    knownStiffness: () => 0,
    linearise: (t, y) => Math.abs((slope = jacobian(t, y.values[0]))),
    resolvent() {
      let a, b
      return {
        factor: (re, im) => ([a, b] = [re - slope, im]),
        solve({ values: re }, { values: im }) {
          const size = a * a + b * b
          ;[re[0], im[0]] = [(re[0] * a + im[0] * b) / size, (im[0] * a - re[0] * b) / size]
        },
      }
    },
  }
}

/** The errors of one step of y′ = rate·y from y = 1, at its end and at 0.37 of it. */
function stepErrors(Stepper, rate, h) {
  const system = scalarSystem(
    (_t, y) => rate * y,
    () => rate,
  )
  const [y, slope, next, between] = system.space.rows(4)
  y.values[0] = 1
  slope.values[0] = rate
  const stepper = new Stepper(system, 1e-12)
  const step = { t: 0, h, y, slope, next }
  stepper.attempt(step)
  stepper.interpolate(step, 0.37, between)
  return {
    end: Math.abs(next.values[0] - Math.exp(rate * h)),
    within: Math.abs(between.values[0] - Math.exp(rate * h * 0.37)),
  }
}

/** Errors of growth and decay are multiplied, which cancels the next term of the series. */
function localOrder(Stepper, where, h) {
  const error = (size) =>
    Math.sqrt(stepErrors(Stepper, 1, size)[where] * stepErrors(Stepper, -1, size)[where])
  return Math.log(error(h) / error(h / 1.25)) / Math.log(1.25)
}

describe('the error of one step', () => {
  test.each([
    ['DOP853', 'end', 9, Dop853, 0.5],
    ['DOP853', 'within', 8, Dop853, 0.3],
    ['Radau', 'end', 16, Radau, 3],
    ['Radau', 'within', 9, Radau, 1],
  ])('of %s, %s, is of order %i', (_name, where, order, Stepper, h) => {
    expect(Math.abs(localOrder(Stepper, where, h) - order)).toBeLessThan(0.3)
  })

  test('of Radau vanishes for a decay far faster than the step', () => {
    expect(stepErrors(Radau, -1e9, 1).end).toBeLessThan(1e-7)
  })
})

function start(system, y0) {
  const integrator = new Integrator(1e-10)
  const y = system.space.vector()
  y.values[0] = y0
  integrator.load(system, y)
  integrator.restart(0)
  return integrator
}

describe('the integrator', () => {
  test.each([
    [0.01, false],
    [1e7, true],
  ])('follows y = sin t under a pull of %f, with implicit steps: %s', (pull, implicit) => {
    const system = scalarSystem(
      (t, y) => Math.cos(t) - pull * (y - Math.sin(t)),
      () => -pull,
    )
    const integrator = start(system, 0)
    while (integrator.step.t < 100) {
      integrator.propose(100)
      for (const t of [integrator.step.t + 0.4 * integrator.step.h, integrator.reach]) {
        expect(Math.abs(integrator.at(t).values[0] - Math.sin(t))).toBeLessThan(1e-8)
      }
      integrator.accept(integrator.reach)
    }
    expect(integrator.step.t).toBe(100)
    expect(integrator.steps.implicit > 0).toBe(implicit)
    expect(integrator.steps.explicit + integrator.steps.implicit).toBeLessThan(1000)
  })

  test('locates an event within a step', () => {
    const system = scalarSystem(
      (_t, y) => 1 + y * y,
      (_t, y) => 1 + 2 * y,
    )
    const integrator = start(system, 0)
    let time
    while (time === undefined) {
      integrator.propose(1.5)
      time = integrator.locate((_t, y) => y.values[0] > 1)
      integrator.accept(time ?? integrator.reach)
    }
    expect(time).toBeCloseTo(Math.PI / 4, 10)
    expect(integrator.step.y.values[0]).toBeCloseTo(1, 13)
  })
})
