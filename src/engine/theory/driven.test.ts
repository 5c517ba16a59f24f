import { describe, expect, it } from 'vitest'
import references from '../../../test/reference/fluctuations.json'
import { restPositions, vanishingForce } from '../equilibrium/wells'
import { checkExperiment, parseExperiment } from '../experiment/parse'
import { expandPoints } from '../experiment/point'
import { sampleTimes } from '../experiment/samples'
import { scaledBessel } from '../numerics/bessel'
import { largestGap } from './cases.test-support'
import { solveTheory } from './registry'

const pointsOf = (spec) => expandPoints(parseExperiment({ methods: ['macroscopic'], ...spec }))

function solve(spec, method = 'macroscopic') {
  const [point] = pointsOf(spec)
  const series = solveTheory(method, point)
  return { ...series, ...series.columns, t: sampleTimes(point) }
}

// prettier-ignore
const JUMPS = [[0, 0.1], [0, 0.3], [4, 0.3], [4, -0.2], [7, -0.2], [10, 0.4], [10, 0]]

describe('macroscopic', () => {
  it.each(references.filter(({ spec }) => Object.keys(spec.model).length > 2))(
    'is within 1e-7 of the reference $name',
    ({ spec, expected }) => expect(largestGap(solve(spec).x, expected.x_macroscopic)).toBeLessThan(1e-7),
  )

  it('gives a free oscillator at resonance its growth, and its energy as work', () => {
    const { t, x, energy, work, heat } = solve({
      model: { theta: 1e9, delta: 1e-9, drive_amplitude: 0.3 },
      time: { end: 50 },
    })
    expect(
      largestGap(
        x,
        t.map((time) => 0.15 * (Math.sin(time) - time * Math.cos(time))),
      ),
    ).toBeLessThan(1e-8)
    expect(largestGap(work, energy)).toBeLessThan(1e-7)
    expect(largestGap(heat, t.fill(0))).toBeLessThan(1e-7)
  })

  it('has the heat −∫ x dC₁ through jumps and ramps, and takes a sample after a jump', () => {
    const model = { theta: 0.8, delta: 0.7, force: JUMPS, drive_amplitude: 0.2, drive_frequency: 2 }
    const { x, c1, work, heat } = solve({
      model,
      initial: { x0: 0.5, r: 0.4 },
      time: { end: 10, samples: 10_001 },
    })
    let sum = 0
    const trapezoids = x.map((_, i) => (sum -= i && ((x[i] + x[i - 1]) / 2) * (c1[i] - c1[i - 1])))
    expect(largestGap(heat, trapezoids)).toBeLessThan(1e-6)
    expect(work[0]).toBeCloseTo(-0.5 * 0.2, 14)
    expect(work[4000] - work[3999]).toBeCloseTo(0.5 * x[4000], 2)
  })

  it('ends with the same bytes when it is stopped at every chance', () => {
    const [point] = pointsOf({
      model: { theta: 0.8, delta: 0.7, force: JUMPS, drive_amplitude: 0.2 },
      time: { end: 300, samples: 31 },
    })
    let [earlier, stops] = [undefined, 0]
    for (; earlier?.state !== 'complete'; stops++)
      earlier = solveTheory('macroscopic', point, { earlier, keepGoing: () => false })
    expect(stops).toBeGreaterThan(3)
    expect(earlier).toEqual(solveTheory('macroscopic', point))
  })

  it('leaves a clamped chain the density of walls of the Glauber chain', () => {
    const { t, x, c1 } = solve({
      model: { theta: 0.01, delta: 0.5, clamped: true },
      initial: { x0: 1 },
      time: { end: 100 },
    })
    const walls = t.map((time) => (scaledBessel(1, time)[0] + scaledBessel(1, time)[1]) / 2)
    expect(
      largestGap(
        c1.map((value) => (1 - value) / 2),
        walls,
      ),
    ).toBeLessThan(1e-9)
    expect(new Set(x)).toEqual(new Set([1]))
  })
})

describe('a start in equilibrium', () => {
  it.each([
    ['both', -0.1, 0],
    ['positive', -0.1, 2],
    ['negative', 0.1, 0],
    ['negative', 0.5, 0],
  ])('%s at f = %d stays at rest', (equilibrium, force, root) => {
    const rest = restPositions(0.5, force)[root]
    expect(rest - force).toBeCloseTo(Math.tanh(rest / 0.5), 14)
    for (const method of ['macroscopic', 'averaged', 'fast-spin']) {
      const { x, notes } = solve(
        { model: { theta: 0.5, delta: 0.1, force }, initial: { equilibrium }, time: { end: 50 } },
        method,
      )
      expect(
        largestGap(
          x,
          x.map(() => rest),
        ),
        method,
      ).toBeLessThan(1e-8)
      expect(notes.join().includes('both wells')).toBe(equilibrium === 'both')
    }
  })

  it('adds x0 as a kick, and sweeps the kick', () => {
    const spec = {
      model: { theta: 2, delta: 1 },
      initial: { equilibrium: 'both' },
      time: { end: 1 },
      sweep: { x0: [0.2] },
    }
    expect(pointsOf(spec)).toMatchObject([{ x0: 0.2, kick: 0.2, r: 0, values: { x0: 0.2 } }])
  })

  it('has two wells up to the vanishing force', () => {
    const counts = [0.999, 1.001].map((share) => restPositions(0.6, share * vanishingForce(0.6)).length)
    expect(counts).toEqual([3, 1])
    expect(vanishingForce(0.6)).toBeCloseTo(Math.sqrt(0.4) - 0.6 * Math.atanh(Math.sqrt(0.4)), 14)
  })
})

describe('protocols', () => {
  // prettier-ignore
  const ramp = [[1, 2], [5, 0.5]]

  it('are stretched in the end and in every schedule, also those of cases', () => {
    const points = pointsOf({
      model: { theta: ramp, delta: 1 },
      time: { end: 10 },
      cases: [{ force: ramp }, { force: 0.1 }],
      sweep: { stretch: [3] },
    })
    // prettier-ignore
    const stretched = [[3, 2], [15, 0.5]]
    expect(points).toMatchObject([
      { end: 30, theta: stretched, force: stretched },
      { end: 30, theta: stretched, force: 0.1 },
    ])
  })

  it.each([
    [{ methods: ['averaged'], cases: [{ force: ramp }] }, 'force of case 1 is a schedule'],
    [{ cases: [{ theta: [...ramp].reverse() }] }, 'theta of case 1 goes back in time'],
    [{ methods: ['critical'], model: { theta: 1, delta: 1, force: 0.1 } }, 'critical does not support it'],
    [{ model: { theta: 1, delta: 1, clamped: true, force: 0.1 } }, 'holds the oscillator still'],
    [{ initial: { equilibrium: 'both', r: 0.2 } }, 'are both given'],
    [{ time: { end: 1e9, stretch: 1e9 } }, 'Stretch less'],
  ])('are refused where they cannot be followed: %j', (change, words) => {
    const { problems } = checkExperiment({ model: { theta: 1, delta: 1 }, time: { end: 1 }, ...change })
    expect(problems.map(({ message }) => message).join()).toContain(words)
  })

  it('take a force of 0 as none', () => {
    const model = { theta: 1, delta: 1, force: 0, clamped: false }
    expect(checkExperiment({ methods: ['critical'], model, time: { end: 1 } }).problems).toBeUndefined()
  })
})
