import { describe, expect, it } from 'vitest'
import { compute } from '../../test/support/compute'
import { newChart } from '../engine/experiment/charts'
import { buildFigure } from './build'
import { layOut } from './draw/page'
import { rangesOf } from './draw/ranges'

// A step of 6.4 against the period of 2π traces a false wave of period 345.
const RINGING = {
  methods: ['macroscopic', 'averaged'],
  model: { theta: 0.37, delta: 0.1 },
  initial: { x0: 0.3, r: 0.1 },
  time: { end: 640, samples: 101 },
}
const PER_STEP = 64
const sparse = compute(RINGING)
const dense = compute({ ...RINGING, time: { end: 640, samples: 100 * PER_STEP + 1 } })
const figure = (settings, result = sparse) => buildFigure(newChart(settings), result)

describe('with too few samples for the period', () => {
  it.each([
    ['time', 'x'],
    ['time', 'offset'],
    ['time', 'v'],
    ['residuals', 'x'],
    ['residuals', 'v'],
  ])('the %s view draws the envelope that finely sampled %s has', (view, quantity) => {
    const settings = { view, quantities: [quantity] }
    const [{ y: centre, radius }, fine] = [sparse, dense].map((result) => figure(settings, result).marks[1])
    expect(fine.radius).toBeUndefined()
    for (let i = 20; i < 100; i++) {
      const period = fine.y.subarray((i - 0.5) * PER_STEP, (i + 0.5) * PER_STEP)
      expect(Math.abs(Math.max(...period) - centre[i] - radius[i])).toBeLessThan(0.1 * radius[i])
      expect(Math.abs(Math.min(...period) - centre[i] + radius[i])).toBeLessThan(0.1 * radius[i])
    }
  })

  it.each(['time', 'phase', 'residuals'])(
    'the %s view says why, in the window and in the caption',
    (view) => {
      expect(figure({ view })).toMatchObject({
        notes: [expect.stringContaining('period of 2π')],
        tips: [{ remedy: { set: { samples: expect.any(Number) } } }],
      })
      expect(layOut(figure({ view })).caption).toContain('too far apart')
      expect(figure({ view }, dense).notes).toEqual([])
    },
  )

  it('the axes hold the whole envelope', () => {
    const [, top] = rangesOf(figure({})).y
    expect(top).toBeGreaterThan(Math.max(...dense.points[0].series[0].columns.x))
  })

  it('the phase portrait has whole orbits, where the finely sampled one runs', () => {
    const { x, y } = figure({ view: 'phase' }).marks[0]
    const last = x.length - 1 - 97
    const { x: fineX, v } = dense.points[0].series[0].columns
    const orbit = [...fineX.subarray(-PER_STEP)].map((at, i) => [at, v[v.length - PER_STEP + i]])
    for (let i = last; i < x.length - 1; i++) {
      expect(Math.min(...orbit.map(([a, b]) => Math.hypot(a - x[i], b - y[i])))).toBeLessThan(0.006)
    }
  })

  it('so have single trajectories, and x against a scheduled θ', () => {
    const result = compute({
      ...RINGING,
      methods: ['stochastic'],
      model: {
        theta: [
          [0, 0.3],
          [640, 0.4],
        ],
        delta: 0.01,
      },
      stochastic: { spins: 1000, trajectories: 8, keep: 2, seed: 1 },
    })
    const enveloped = (settings) => figure(settings, result).marks.filter(({ radius }) => radius)
    expect(enveloped({ single_trajectories: true })).toHaveLength(3)
    expect(enveloped({ view: 'bifurcation' })).toHaveLength(1)
  })

  it('the band does not swing with the phase of the samples', () => {
    const result = compute({
      ...RINGING,
      methods: ['stochastic', 'macroscopic'],
      stochastic: { spins: 1e6, trajectories: 4, seed: 1, algorithm: 'modes' },
    })
    // Four trajectories scatter unevenly in the plane, so the error of x − C₁ depends on the phase.
    const swing = (band) => Math.max(...band.subarray(60, 90)) / Math.min(...band.subarray(60, 90)) - 1
    const raw = swing(result.points[0].series[0].columns.offset_sem)
    const { error } = figure({ quantities: ['offset'] }, result).marks[0]
    expect(swing(error)).toBeLessThan(raw / 2)
  })

  it('a method without C₁ is not joined up', () => {
    const result = compute({ ...RINGING, methods: ['fast-spin'], model: { theta: 2, delta: 50 } })
    expect(figure({}, result)).toMatchObject({
      marks: [{ unjoined: true }],
      remarks: [expect.stringContaining('unjoined')],
    })
  })

  it.each(['x', 'v'])('a slow drift of %s is still a plain curve', (quantity) => {
    const result = compute({
      methods: ['averaged'],
      model: { theta: 0.995, delta: 0.1 },
      initial: { x0: 0.2, r: 0.2 },
      time: { end: 2000, samples: 201 },
    })
    const drawn = figure({ quantities: [quantity] }, result)
    expect([drawn.marks[0].radius, drawn.notes]).toEqual([undefined, []])
  })
})
