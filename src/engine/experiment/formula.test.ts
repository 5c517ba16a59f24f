import { describe, expect, test } from 'vitest'
import { valuesOf } from '../measure/series'
import * as elementary from '../numerics/elementary'
import { solveTheory } from '../theory/registry'
import { forceSizes } from './force'
import { readFormula } from './formula'
import { checkExperiment, parseExperiment } from './parse'
import { expandPoints } from './point'
import { valueAt } from './schedule'

const input = (model, end, more = {}) => ({
  model: { theta: 1.2, delta: 1, ...model },
  time: { end },
  ...more,
})
const pointOf = (...parts) => expandPoints(parseExperiment(input(...parts)))[0]
const complaint = (...parts) => checkExperiment(input(...parts)).problems?.[0].message

describe('a formula', () => {
  test.each([
    ['-2^2', -4],
    ['(-2)^2', 4],
    ['2^3^2', 512],
    ['2**-t^2', 1 / 16],
    ['-t^2 + 3*t^2/2', 2],
    ['1 - t - 3', -4],
    ['8/t/2', 2],
    ['−t × π', -2 * Math.PI],
    ['-7 % 3', 2],
    ['max(1, t, 1.5) + min(t, 0)', 2],
    ['t > 1 && t <= 2 ? 5 : 6', 5],
    ['artanh(1/t) - arctanh(0.5) + ln(e)', 1],
  ])('%s is %d at t = 2', (text, value) => expect(readFormula(text).at(2)).toBeCloseTo(value, 13))

  test.each('exp log log10 sqrt sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh'.split(' '))(
    'has the %s of JavaScript',
    (name) => {
      const { at } = readFormula(`${name}(t)`, elementary)
      for (const t of [-30, -0.7, 1e-9, 0.3, 1.5, 40].filter((one) => !Number.isNaN(Math[name](one))))
        expect(at(t) / Math[name](t)).toBeCloseTo(1, 13)
    },
  )

  test.each([
    ['2t', /character 2\. An operator is missing/],
    ['2/atanh(t/T)', /character 11\. “T” has no value/],
    ['1 + sine(t)', /character 5\. “sine” is not a function/],
    ['constructor(t)', /“constructor” is not a function/],
    ['t.constructor', /made of numbers/],
    ['exp(t, 2)', /exp takes one value, not 2/],
    ['(1 + t', /character 7\. Unclosed/],
    ['1 < t < 2', /do not chain/],
    ['t & 1', /character 3\. A formula has no operator &/],
    ['', /made of numbers/],
    ['1 - t/8', /negative from t = 8,/],
    ['sqrt(5 - t)', /no value from t = 5\./],
    ['2 + sin(1/(t - 5))', /too often to be followed: by t = 5 /],
  ])('"%s" is refused, and says where', (theta, words) => expect(complaint({ theta }, 10)).toMatch(words))

  test('names its case, its range and the methods that cannot follow it', () => {
    const cases = [{ force: 't' }, { force: 'tan(t)' }]
    expect(complaint({}, 10, { cases })).toMatch(/force of case 2 .* out of range from t = 1\.5708/)
    expect(complaint({ theta: '1 + t' }, 10, { methods: ['critical'] })).toMatch(/constant temperature/)
    expect(pointOf({ theta: '2/3' }, 10, { methods: ['critical'] }).theta).toBeCloseTo(2 / 3, 12)
  })
})

describe('its schedule', () => {
  // prettier-ignore
  test.each([
    ['1.2 - 0.4*t/100', [[0, 1.2], [100, 0.8]]],
    ['t < 50 ? 1.2 : 0.8', [[0, 1.2], [50, 1.2], [50, 0.8], [100, 0.8]]],
    ['1 + (t > 0)', [[0, 1], [0, 2], [100, 2]]],
    ['1 + abs(t - 30)', [[0, 31], [30, 1], [100, 71]]],
    ['1 - t/100', [[0, 1], [99.9999, 1e-6], [100, 1e-6]]],
  ])('of %s has just its corners', (theta, knots) => expect(pointOf({ theta }, 100).theta).toEqual(knots))

  test.each([
    ['exp(-(t - 300000)^2)', 300_000.5, Math.exp(-0.25)],
    ['(t - 500)*exp(-(t - 500)^2)', 501, Math.exp(-1)],
    ['t*exp(-t)', 2, 2 * Math.exp(-2)],
    ['t > 700 && t < 700.01', 700.005, 1],
  ])('does not miss the pulse %s in a long run', (force, t, value) => {
    expect(valueAt(pointOf({ force }, 1e6).force, t)).toBeCloseTo(value, 4)
  })

  test('is stretched, and ends with each point', () => {
    const sweep = { end: [1, 2], stretch: [10, 1000] }
    for (const { theta, end, stretch } of expandPoints(
      parseExperiment(input({ theta: '1 + t^2' }, 1, { sweep })),
    )) {
      expect(theta.at(-1)[0]).toBe(end)
      expect(valueAt(theta, 0.7 * stretch)).toBeCloseTo(1.49, 4)
    }
  })

  test('moves the oscillator as the drive does, even at resonance', () => {
    const [formula, drive] = [{ force: '0.02*sin(t)' }, { drive_amplitude: 0.02 }].map((model) =>
      pointOf({ ...model, delta: 0.1 }, 30),
    )
    const [x, exact] = [formula, drive].map((point) => solveTheory('macroscopic', point).columns.x)
    x.forEach((value, i) => expect(Math.abs(value - exact[i])).toBeLessThan(1e-8))
    expect(forceSizes(formula).swing).toBeGreaterThan(0.8 * Math.max(...exact))
  })

  test.each([1e4, 1e6, 1e8])('leaves 0.345684 T^(−1/4) walls after cooling with γ = t/T for T = %d', (T) => {
    const point = pointOf({ theta: `2/atanh(t/${T})`, clamped: true }, T, { initial: { x0: 1 } })
    const walls = valuesOf(solveTheory('macroscopic', point), 'walls').at(-1)
    expect(Math.abs((walls * T ** 0.25) / 0.345684 - 1)).toBeLessThan(1e-5)
  })
})
