import { expect, it } from 'vitest'
import { parseExperiment } from '../../engine/experiment/parse'
import { expandPoints } from '../../engine/experiment/point'
import { restPosition } from '../../engine/equilibrium/rest'
import { simulate } from '../../engine/stochastic/simulate'
import { countWalls, rowsReached, wallPixels } from './space-time'
import { wellPicture } from './well'

const SPINS = 61
const [point] = expandPoints(
  parseExperiment({
    model: { theta: 0.5, delta: 0.5 },
    time: { end: 20, samples: 21 },
    stochastic: { algorithm: 'exact', spins: SPINS, trajectories: 1, seed: 1 },
  }),
)
const { strip } = simulate(point).ensemble

it('inks as many walls at each time as the C₁ of a whole ring implies', () => {
  const pixels = wallPixels(strip, SPINS)
  strip.c1.forEach((c1, time) => {
    const inked = pixels.filter((value, i) => value > 0 && (i >> 2) % 21 === time).length
    expect(inked).toBeCloseTo((SPINS * (1 - c1)) / 2, 9)
    expect(countWalls(strip, time, SPINS)).toBe(inked)
  })
})

it('leaves blank the times that the trajectory has not reached', () => {
  const live = { ...strip, x: strip.x.slice().fill(NaN, 5) }
  expect(rowsReached(live)).toBe(5)
  expect(wallPixels(live, SPINS).some((value, i) => value > 0 && (i >> 2) % 21 >= 5)).toBe(false)
})

const pointWith = (force) =>
  expandPoints(parseExperiment({ model: { theta: 0.5, delta: 1, force }, time: { end: 10 } }))[0]

it('tilts the potential with the force of the moment, on a scale of x that stays put', () => {
  const point = pointWith([
    [0, 0.5],
    [10, -0.5],
  ])
  const [first, middle, last] = [0, 5, 10].map((t) => wellPicture(point, t, 1).place)
  expect(first(1).y).toBeGreaterThan(first(-1).y)
  expect(middle(1).y).toBeCloseTo(middle(-1).y, 10)
  expect(last(1).y).toBeLessThan(last(-1).y)
  expect(middle(1).x).toBe(first(1).x)
})

it('draws the oscillator lowest at rest, and inside the box at its widest swing', () => {
  const { place } = wellPicture(pointWith(0), 0, 3)
  const rest = restPosition(0.5)
  for (const x of [0, rest - 0.05, rest + 0.05]) expect(place(x).y).toBeLessThan(place(rest).y)
  expect(place(3).x).toBeLessThan(100)
  expect(place(3).y).toBeGreaterThan(0)
})
