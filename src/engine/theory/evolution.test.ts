import { describe, expect, test } from 'vitest'
import { restPosition } from '../equilibrium/rest'
import { initialCorrelations } from '../experiment/point'
import { zeroTemperatureCorrelation } from '../laws/zero-temperature'
import { rowOf } from '../result'
import { simulate } from '../stochastic/simulate'
import { largestGap, pointWith, solved } from './cases.test-support'

/** x, v, C₁, C₂, … at the end, by classical Runge–Kutta with a fixed step and cutoff. */
function bruteForce(point, cutoff, steps, thetaAt = () => point.theta) {
  const h = point.end / steps
  const slope = (t, y) => {
    const gamma = Math.tanh((2 * y[0]) / thetaAt(t))
    const out = new Float64Array(y.length)
    out.set([y[1], y[2] - y[0]])
    for (let i = 2; i < y.length - 1; i++)
      out[i] = point.delta * (gamma * ((i === 2 ? 1 : y[i - 1]) + y[i + 1]) - 2 * y[i])
    return out
  }
  const along = (y, size, k) => {
    const out = y.slice()
    for (let i = 0; i < y.length; i++) out[i] += size * k[i]
    return out
  }
  let y = Float64Array.from([point.x0, point.v0, ...initialCorrelations(point, cutoff - 1), 0])
  for (let step = 0; step < steps; step++) {
    const a = slope(step * h, y)
    const b = slope((step + 0.5) * h, along(y, h / 2, a))
    const c = slope((step + 0.5) * h, along(y, h / 2, b))
    const d = slope((step + 1) * h, along(y, h, c))
    y = along(along(along(along(y, h / 6, a), h / 3, b), h / 3, c), h / 6, d)
  }
  return y
}

function gapFromBruteForce(values, cutoff, steps, thetaAt) {
  const series = solved('macroscopic', { samples: 2, profileSamples: [1], profileLength: 60, ...values })
  const ours = [series.columns.x[1], series.columns.v[1], ...series.profile.c.data]
  const theirs = bruteForce(series.point, cutoff, steps, thetaAt)
  return { ...series, gap: largestGap(ours, [...theirs, ...new Float64Array(60)]) }
}

describe('the cutoff', () => {
  const quench = { theta: 0.2, delta: 2, x0: 0.6, v0: 0.1, r: 0.2, end: 40 }

  test('stays low while the correlations are short, and grows with them', () => {
    const early = solved('macroscopic', { ...quench, r: 0, end: 0.1 }).provenance.cutoff
    expect(early).toBeLessThan(20)
    expect(solved('macroscopic', { ...quench, r: 0, end: 2 }).provenance.cutoff).toBeGreaterThan(early)
  })

  test.each([
    { r: 0.2 },
    { r: 1, x0: -0.5 },
    { r: -1 },
    { r: 0.999, x0: 2 },
    { correlations: [1, 0, -1, 0, 0.5] },
    { correlations: Array.from({ length: 300 }, (_, n) => Math.cos(n * n) / 2) },
  ])('gives way to sine modes with no loss, case %#', (start) => {
    const { gap, provenance } = gapFromBruteForce({ ...quench, ...start }, 400, 10_000)
    if (!(start.correlations?.length > 100)) expect(provenance.cutoff).toMatch(/sine modes/)
    expect(gap).toBeLessThan(1e-7)
  })

  test.each([3, 8])('is obeyed at %i, with a note if it shows', (cutoff) => {
    const { gap, notes, provenance } = gapFromBruteForce({ ...quench, cutoff }, cutoff, 10_000)
    expect(gap).toBeLessThan(1e-7)
    expect(provenance.cutoff).toBe(cutoff)
    expect(notes).toEqual([expect.stringContaining(`cutoff at n = ${cutoff}`)])
    expect(solved('macroscopic', { ...quench, cutoff: 1000 }).notes).toEqual([])
  })

  test('holds the zero-temperature law out to τ = 1e9', () => {
    const { point, columns, t } = solved('low-temperature', {
      theta: 0.01,
      delta: 1,
      x0: 0.2,
      r: 0.2,
      end: 1e9,
      samples: 5,
    })
    expect(
      largestGap(
        columns.c1,
        t.map((tau) => zeroTemperatureCorrelation(point, 1, 1, tau)),
      ),
    ).toBeLessThan(1e-9)
  })
})

describe('stiff problems', () => {
  test.each([
    { theta: 0.9, r: 0.3 },
    { theta: 0.1, r: -1 },
    { theta: 0.1, r: 1, cutoff: 100 },
  ])('δ = 1000 at %j agrees with small fixed steps, in far fewer', (values) => {
    const start = { delta: 1000, x0: 0.3, v0: 0.1, end: 1.5, ...values }
    const { gap, provenance } = gapFromBruteForce(start, values.cutoff ?? 500, 15_000)
    expect(gap).toBeLessThan(1e-7)
    expect(provenance.algorithm).toContain('Radau')
    expect(provenance.steps).toBeLessThan(200)
  })

  test.each([
    { theta: 0.98, delta: 0.1, r: 0.3 },
    { theta: 0.9, delta: 1000, r: 0.3 },
    { theta: 0.37, delta: 1000, r: 1 },
  ])('%j comes to rest by t = 1e6', (values) => {
    const { columns, provenance } = solved('macroscopic', { ...values, x0: 0.3, end: 1e6 })
    expect(Math.abs(columns.x.at(-1))).toBeCloseTo(restPosition(values.theta), 9)
    expect(provenance.steps).toBeLessThan(20_000)
  })

  test('fast-spin stands still where its friction would overflow', () => {
    const { columns } = solved('fast-spin', { theta: 1e-3, delta: 100, x0: 0.5, v0: 1, end: 1e6 })
    expect(columns.x.at(-1)).toBeCloseTo(0.5, 12)
  })
})

test('a profile starts from the given correlations and ends as the powers of the rest position', () => {
  const values = {
    theta: 0.6,
    delta: 0.1,
    x0: 0.5,
    r: 0.4,
    end: 2e4,
    samples: 3,
    profileSamples: [0, 2],
    profileLength: 100,
  }
  for (const method of ['macroscopic', 'averaged']) {
    const { profile } = solved(method, values)
    expect([...profile.t]).toEqual([0, 2e4])
    expect(rowOf(profile.c, 0)).toEqual(initialCorrelations({ r: 0.4 }, 100))
    expect(largestGap(rowOf(profile.c, 1), initialCorrelations({ r: restPosition(0.6) }, 100))).toBeLessThan(
      1e-7,
    )
  }
})

describe('schedules', () => {
  const SCHEDULES = {
    quench: [
      [0, 1.5],
      [1, 1.5],
      [1, 0.5],
    ],
    ramp: [
      [0, 1.5],
      [3, 0.5],
    ],
    cycle: [
      [0, 0.6],
      [1.5, 1.6],
      [3, 0.6],
    ],
  }
  /** The knots above are in τ. */
  const scheduled = (name, delta) => ({
    theta: SCHEDULES[name].map(([tau, theta]) => [tau / delta, theta]),
    delta,
    x0: 0.8,
    r: 0.5,
    end: 5 / delta,
  })

  test('a ramp that is then held agrees with small fixed steps', () => {
    const thetaAt = (t) => Math.max(0.5, 1.5 - t / 30)
    expect(gapFromBruteForce(scheduled('ramp', 0.1), 80, 5000, thetaAt).gap).toBeLessThan(1e-8)
  })

  test('a jump is the same as starting again at the new temperature', () => {
    const before = solved('macroscopic', {
      ...scheduled('quench', 0.1),
      theta: 1.5,
      end: 10,
      samples: 2,
      profileSamples: [1],
    })
    const { x, v } = before.columns
    const after = {
      theta: 0.5,
      delta: 0.1,
      x0: x[1],
      v0: v[1],
      correlations: [...before.profile.c.data],
      end: 40,
      samples: 5,
    }
    const whole = solved('macroscopic', { ...scheduled('quench', 0.1), samples: 6 })
    expect(largestGap(whole.columns.x.subarray(1), solved('macroscopic', after).columns.x)).toBeLessThan(1e-9)
  })

  test('a very slow ramp keeps to the rest position, between the long steps too', () => {
    const rest = restPosition(0.3)
    const theta = [
      [0, 0.3],
      [1e12, 0.9],
    ]
    const { t, columns } = solved('averaged', { theta, delta: 0.1, x0: rest, r: rest, end: 1e12 })
    expect(
      largestGap(
        columns.x,
        t.map((time) => restPosition(0.3 + 0.6 * (time / 1e12))),
      ),
    ).toBeLessThan(1e-7)
  })

  test('a state that all but vanishes while hot returns on cooling, when the growth rates say', () => {
    const theta = [
      [0, 2],
      [100, 2],
      [100, 0.5],
    ]
    const { columns } = solved('averaged', { theta, delta: 1, x0: 1e-4, r: 1e-4, end: 150, samples: 4 })
    expect(Math.log(columns.c1[2] / 1e-4)).toBeCloseTo(-100, 5)
    expect(Math.log(columns.c1[3] / 1e-4)).toBeCloseTo(0, 5)
  })

  test.each(['macroscopic', 'averaged'])('%s says when the heat has left too little to cool', (method) => {
    const notes = (hold, values) => {
      const theta = [
        [0, 2],
        [hold, 2],
        [hold, 0.5],
      ]
      const all = solved(method, { theta, delta: 1, x0: 0.25, r: 0.2, end: hold + 100, ...values }).notes
      return all.filter((note) => note.includes('noise'))
    }
    expect(notes(5000)).toEqual([expect.stringMatching(/t = 5000.*what the solver resolves.*means nothing/)])
    expect(notes(500)).toEqual([expect.stringMatching(/fell to about \de-\d+, .*much sooner/)])
    expect(notes(20)).toEqual([])
    expect(notes(5000, { end: 4000 })).toEqual([])
    expect(notes(5000, { x0: 0, r: 0 })).toEqual([])
  })

  test.each(Object.keys(SCHEDULES))('averaged follows macroscopic through a %s, to O(δ)', (name) => {
    for (const delta of [0.02, 0.002]) {
      const [full, slow] = ['macroscopic', 'averaged'].map((method) => solved(method, scheduled(name, delta)))
      expect(largestGap(full.columns.x, slow.columns.x)).toBeLessThan(3 * delta)
    }
  })

  test.each(Object.keys(SCHEDULES))('the simulation follows macroscopic through a %s', (name) => {
    const values = { ...scheduled(name, 0.1), samples: 11, spins: 1e5, trajectories: 64 }
    const { x, x_sem } = simulate(pointWith(values)).columns
    const errorsFrom = (theory) =>
      Math.max(...x.subarray(1).map((mean, i) => Math.abs(mean - theory[i + 1]) / x_sem[i + 1]))
    expect(errorsFrom(solved('macroscopic', values).columns.x)).toBeLessThan(4.5)
    const warmer = values.theta.map(([t, theta]) => [t, 1.02 * theta])
    expect(errorsFrom(solved('macroscopic', { ...values, theta: warmer }).columns.x)).toBeGreaterThan(10)
  })
})
