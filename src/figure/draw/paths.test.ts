import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { METHODS } from '../../engine/model/methods'
import { columnEdges, decimate } from './decimate'
import { pathsOf } from './paths'
import { rangesOf } from './ranges'
import { scaleOf } from './scale'
import { simplify } from './simplify'

const PEN = { theme: 'light', unit: 1, grain: 1 }
const frameOf = (x, y, logY = false, logX = false) => ({
  x: scaleOf(x, logX, 0, 800),
  y: scaleOf(y, logY, 400, 0),
})
const line = (x, y, more) => ({
  kind: 'line',
  name: { key: 'a', label: 'a' },
  style: { ...METHODS.macroscopic.style, dash: [] },
  x,
  y,
  ...more,
})
const pairs = (runs) => runs.flatMap((run) => run.flatMap((value, i) => (i % 2 ? [] : [[value, run[i + 1]]])))
const decimated = (mark, frame) => decimate(mark, columnEdges(mark.x, frame.x, 1), frame)

// One column of the page is 1250 samples, and so is a whole number of periods: the worst case for aliasing.
const t = new Float64Array(1e6 + 1).map((_, i) => (i * 2 * Math.PI) / 25)
const end = t.at(-1)
const amplitude = (time) => Math.exp(-time / end)
const ringing = line(
  t,
  t.map((time) => amplitude(time) * Math.sin(time)),
)
const whole = frameOf([0, end], [-1, 1])

describe('a million samples', () => {
  it('keep both sides of their envelope in every column', () => {
    const points = pairs(decimated(ringing, whole))
    expect(points.length).toBeLessThan(1700)
    for (const side of [1, -1]) {
      const touching = points.filter(
        ([x, y]) => Math.abs(y - whole.y.place(side * amplitude(whole.x.valueAt(x)))) < 1,
      )
      expect(new Set(touching.map(([x]) => Math.floor(x))).size).toBeGreaterThanOrEqual(799)
    }
  })

  it('are shaded between the same two sides', () => {
    const [shading] = pathsOf([ringing], whole, PEN)
    expect(shading.envelope).toBe(true)
    const inner = pairs(shading.runs).filter(([x]) => x > 0 && x < 799)
    for (const [x, y] of inner)
      expect(Math.abs(whole.y.valueAt(y))).toBeCloseTo(amplitude(whole.x.valueAt(x)), 2)
  })

  it('keep a lone spike, a lone wide error and a gap', () => {
    const y = new Float64Array(t.length).fill(0.1).fill(NaN, 500_000, 600_000)
    const error = new Float64Array(t.length).fill(0.01)
    y[123_456] = 0.9
    error[876_543] = 0.5
    const [band, curve] = pathsOf([line(t, y, { error })], whole, PEN)
    const heights = ({ runs }) => pairs(runs).map(([, place]) => whole.y.valueAt(place))
    expect(Math.max(...heights(curve))).toBeCloseTo(0.9, 9)
    expect(Math.min(...heights(band))).toBeCloseTo(-0.4, 9)
    expect(curve.runs.map((run) => [run[0], run.at(-2)].map(Math.round))).toEqual([
      [0, 400],
      [480, 800],
    ])
  })

  it('come back one by one under zoom', () => {
    const frame = frameOf([t[500_000], t[500_100]], [-1, 1])
    expect(pairs(decimated(ringing, frame))).toHaveLength(102)
    expect(pathsOf([ringing], frame, PEN).some((path) => path.envelope)).toBe(false)
  })

  it.each([1, 7, 654_321])('end at the newest sample when %d have come', (count) => {
    const live = line(t, ringing.y.slice().fill(NaN, count))
    const newest = [whole.x.place(t[count - 1]), whole.y.place(live.y[count - 1])]
    const drawn = pairs(
      pathsOf([live], whole, PEN)
        .filter((path) => path.stroke)
        .flatMap((path) => path.runs),
    )
    const ends = drawn.filter(([x]) => x >= newest[0])
    expect(ends[0][0]).toBeCloseTo(newest[0], 9)
    // An envelope ends with both of its rims, on either side of the sample.
    expect(Math.min(...ends.map(([, y]) => y))).toBeLessThanOrEqual(newest[1])
    expect(Math.max(...ends.map(([, y]) => y))).toBeGreaterThanOrEqual(newest[1])
  })

  it('as an orbit are thinned, yet reach from the outermost turn to the innermost', () => {
    const frame = frameOf([-1, 1], [-1, 1])
    const orbit = line(
      ringing.y,
      t.map((time) => amplitude(time) * Math.cos(time)),
      { winding: true },
    )
    const radii = pairs(pathsOf([orbit], frame, PEN)[0].runs).map(([x, y]) =>
      Math.hypot(frame.x.valueAt(x), frame.y.valueAt(y)),
    )
    expect(radii.length).toBeLessThan(50_000)
    expect(radii.reduce((a, b) => Math.max(a, b))).toBeCloseTo(1, 2)
    expect(radii.reduce((a, b) => Math.min(a, b))).toBeCloseTo(1 / Math.E, 2)
  })
})

describe('awkward values', () => {
  const x = Float64Array.of(0, 1, 2, 3, 4, 5, 6)

  it('break the line at NaN, and on a log axis at zero and below', () => {
    const mark = line(x, Float64Array.of(1, 2, NaN, 3, -1, 0, 2))
    const lengths = (log) => decimated(mark, frameOf([0, 6], [0.5, 4], log)).map((run) => run.length / 2)
    expect(lengths(false)).toEqual([2, 4])
    expect(lengths(true)).toEqual([2, 1, 1])
  })

  it('are cut to the frame after a deep zoom', () => {
    const [{ runs }] = pathsOf([line(x, x)], frameOf([2.5, 2.5 + 1e-9], [2.5, 2.5 + 1e-9]), PEN)
    for (const [across, down] of pairs(runs)) expect(Math.hypot(across - 400, down - 200)).toBeLessThan(460)
  })

  it('never give a range that is empty or a place that is not finite', () => {
    const value = fc.oneof(
      fc.double({ min: -1e30, max: 1e30 }),
      fc.constantFrom(0, 1, NaN, Infinity, -Infinity),
    )
    const values = fc.array(value, { minLength: 7, maxLength: 7 }).map((list) => Float64Array.from(list))
    fc.assert(
      fc.property(values, values, fc.boolean(), fc.boolean(), fc.nat(2), (y, other, logX, logY, kind) => {
        const marks = [
          line(x, y, { error: other.map(Math.abs) }),
          line(other, y, { winding: true }),
          line(x, y, { kind: 'dots', low: y, high: other }),
        ].slice(kind, kind + 1)
        const ranges = rangesOf({ marks, x: { log: logX }, y: { log: logY } })
        for (const [low, high] of [ranges.x, ranges.y])
          expect(high - low > 0 && high - low < Infinity).toBe(true)
        const places = pathsOf(marks, frameOf(ranges.x, ranges.y, logY, logX), PEN).flatMap(({ runs }) =>
          runs.flat(),
        )
        expect(places.every(Number.isFinite)).toBe(true)
      }),
      { seed: 2, numRuns: 1000 },
    )
  })
})

describe('a dashed curve', () => {
  const x = new Float64Array(8001).map((_, i) => i / 10)
  const frame = frameOf([0, 800], [-1.2, 1.2])
  /** It swings with this period in pixels on the left half of the frame, and lies still on the right. */
  const swinging = (period, key = 'averaged') =>
    line(
      x,
      x.map((at) => (at < 400 ? Math.sin((2 * Math.PI * at) / period) : 0)),
      { style: METHODS[key].style, name: { key } },
    )

  it.each([4, 12, 20, 100])('keeps its dashes where it swings with a period of %d', (period) => {
    const strokes = pathsOf([swinging(period)], frame, PEN).filter(({ stroke }) => stroke)
    expect(strokes.map(({ stroke }) => stroke.dash)).toEqual([METHODS.averaged.style.dash])
  })

  it('goes over to its envelope sooner among others, with one shading for all', () => {
    const shadings = (keys) =>
      pathsOf(
        keys.map((key) => swinging(10, key)),
        frame,
        PEN,
      ).filter(({ envelope }) => envelope)
    expect(shadings(['averaged'])).toEqual([])
    const [shading, ...others] = shadings(['averaged', 'critical', 'composite'])
    expect(others).toEqual([])
    const sides = pairs(shading.runs).filter(([at]) => at < 390)
    expect(sides.length).toBeGreaterThan(70)
    for (const [, y] of sides) expect(Math.abs(frame.y.valueAt(y))).toBeCloseTo(1, 2)
  })
})

describe('a simulated curve', () => {
  const x = new Float64Array(8001).map((_, i) => i / 10)
  const frame = frameOf([0, 800], [-2, 2])
  function drawn(curve, error) {
    const mark = line(x, x.map(curve), { style: METHODS.stochastic.style, error: error && x.map(error) })
    const paths = pathsOf([mark], frame, PEN)
    // A circle starts at its top, and is at its bottom half way round.
    const centres = paths
      .at(-1)
      .runs.map((run) => [run[0], (run[1] + run[17]) / 2])
      .sort(([a], [b]) => a - b)
    return { paths, centres }
  }

  it('is open symbols on its samples, well apart, and no line that could be a theory’s', () => {
    const curve = (at) => Math.exp(-at / 200)
    const { paths, centres } = drawn(curve)
    expect(centres.length).toBeGreaterThan(30)
    centres.forEach(([across, down], i) => {
      expect(frame.y.valueAt(down)).toBeCloseTo(curve(across), 9)
      if (i > 0) expect(Math.hypot(across - centres[i - 1][0], down - centres[i - 1][1])).toBeGreaterThan(15)
    })
    expect(paths.map(({ stroke, opacity }) => [Boolean(stroke), opacity < 0.5])).toEqual([
      [true, true],
      [true, false],
    ])
  })

  it('has a symbol on a narrow peak', () => {
    const { centres } = drawn((at) => 1 / (1 + (at - 333.3) ** 2))
    expect(frame.y.valueAt(Math.min(...centres.map(([, down]) => down)))).toBeCloseTo(1, 9)
  })

  it('has the error bar of the sample under each symbol', () => {
    const error = (at) => 0.2 + at / 1000
    const caps = drawn(() => 0.5, error)
      .paths.at(-2)
      .runs.filter((run) => run[1] === run[3])
    expect(caps.length).toBeGreaterThan(60)
    for (const [left, down, right] of caps)
      expect(Math.abs(frame.y.valueAt(down) - 0.5)).toBeCloseTo(error((left + right) / 2), 9)
  })

  it('has them on a loop too, where x does not tell the sample', () => {
    const y = x.map((at) => Math.sin(at / 127))
    const loop = line(
      x.map((at) => 400 + 300 * Math.cos(at / 127)),
      y,
      { style: METHODS.stochastic.style, winding: true, error: y.map((value) => 0.3 + value / 5) },
    )
    const bars = pathsOf([loop], frame, PEN).at(-2).runs
    expect(bars.length).toBeGreaterThan(100)
    for (let i = 0; i < bars.length; i += 4) {
      const [low, high] = [bars[i][3], bars[i + 2][3]].map(frame.y.valueAt)
      expect((high - low) / 2).toBeCloseTo(0.3 + (high + low) / 10, 6)
    }
  })

  it.each([3, 12, 30])('with a period of %d has its symbols on crests and troughs', (period) => {
    const { centres } = drawn((at) => Math.sin((2 * Math.PI * at) / period))
    const heights = centres.filter(([at]) => at > 30 && at < 770).map(([, down]) => frame.y.valueAt(down))
    for (const height of heights) expect(Math.abs(height)).toBeCloseTo(1, 1)
    for (const side of [1, -1])
      expect(heights.filter((height) => side * height > 0).length).toBeGreaterThan(20)
  })
})

it('the axis holds a law’s peak, but does not follow a law that runs away', () => {
  const x = Float64Array.of(0, 1, 2)
  const top = (...law) => {
    const marks = [line(x, Float64Array.of(0, 1, 0)), line(x, Float64Array.from(law), { guide: true })]
    return rangesOf({ marks, x: {}, y: {} }).y[1]
  }
  expect([top(0, 10, 0), top(0, 1, 10)]).toEqual([10.5, 1.05])
})

it('a band on a log axis runs to the floor where it reaches zero', () => {
  const x = new Float64Array(200).map((_, i) => i)
  const frame = frameOf([0, 199], [1e-6, 10], true)
  const [band] = pathsOf(
    [
      line(
        x,
        x.map(() => 0.9),
        { error: x.map((i) => (i > 99 ? 2 : 0.1)) },
      ),
    ],
    frame,
    PEN,
  )
  const heights = pairs(band.runs).map(([, y]) => frame.y.valueAt(y))
  expect(Math.min(...heights)).toBeLessThan(1e-6)
  expect(Math.max(...heights)).toBeCloseTo(2.9, 9)
})

it('the arrows on a loop point the way that it runs', () => {
  const angle = new Float64Array(400).map((_, i) => (2 * Math.PI * i) / 399)
  for (const sense of [1, -1]) {
    const loop = line(
      angle.map(Math.cos),
      angle.map((at) => sense * Math.sin(at)),
      { winding: true, directed: true },
    )
    const { runs } = pathsOf([loop], frameOf([-2, 2], [-2, 2]), PEN).at(-1)
    expect(runs.length).toBeGreaterThan(1)
    // The page's y runs downwards, so anticlockwise is a negative turn from an arrow's base to its tip.
    for (const [, , x1, y1, tipX, tipY, x2, y2] of runs) {
      const [baseX, baseY] = [(x1 + x2) / 2 - 400, (y1 + y2) / 2 - 200]
      expect(Math.sign(baseX * (tipY - 200) - baseY * (tipX - 400))).toBe(-sense)
    }
  }
})

it('a simplified run passes close to every point, and keeps a turn straight back', () => {
  const run = Array.from({ length: 2000 }, (_, i) => [i / 4, 100 * Math.sin(i / 200)]).flat()
  const kept = pairs([simplify(run, 0.1)])
  expect(kept.length).toBeLessThan(150)
  for (const [x, y] of pairs([run]).slice(1)) {
    const next = kept.findIndex(([at]) => at >= x)
    const [[x0, y0], [x1, y1]] = kept.slice(next - 1, next + 1)
    const distance = Math.abs((x1 - x0) * (y - y0) - (y1 - y0) * (x - x0)) / Math.hypot(x1 - x0, y1 - y0)
    expect(distance).toBeLessThanOrEqual(0.1)
  }
  expect(simplify([0, 0, 0, 5, 0, 9, 0, 2], 0.1)).toEqual([0, 0, 0, 9, 0, 2])
})
