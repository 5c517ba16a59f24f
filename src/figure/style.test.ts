import { describe, expect, it } from 'vitest'
import { METHOD_NAMES, METHODS } from '../engine/model/methods'
import { colourOf, orderedColour } from './style'

const linear = (hex) =>
  [1, 3, 5]
    .map((at) => parseInt(hex.slice(at, at + 2), 16) / 255)
    .map((c) => (c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4))
const times = (rows, vector) => rows.map((row) => row.reduce((sum, entry, i) => sum + entry * vector[i], 0))
const luminance = (hex) => times([[0.2126, 0.7152, 0.0722]], linear(hex))[0]

/** Dichromats' views of linear RGB, after Viénot, Brettel and Mollon. */
const EYES = {
  protanope: [
    [0.1124, 0.8876, 0],
    [0.1124, 0.8876, 0],
    [0.004, -0.004, 1],
  ],
  deuteranope: [
    [0.2928, 0.7072, 0],
    [0.2928, 0.7072, 0],
    [-0.0223, 0.0223, 1],
  ],
}

function lab(rgb) {
  const xyz = times(
    [
      [0.4339, 0.3762, 0.1899],
      [0.2126, 0.7152, 0.0722],
      [0.0177, 0.1095, 0.8728],
    ],
    rgb,
  )
  const [x, y, z] = xyz.map((value) => (value > 0.008856 ? Math.cbrt(value) : 7.787 * value + 16 / 116))
  return [116 * y - 16, 500 * (x - y), 200 * (y - z)]
}

describe('the methods’ styles', () => {
  it('all have dashes of their own', () => {
    expect(new Set(METHOD_NAMES.map((name) => METHODS[name].style.dash.join())).size).toBe(
      METHOD_NAMES.length,
    )
  })

  describe.each([
    ['light', '#ffffff'],
    ['dark', '#16181d'],
  ])('in the %s theme', (theme, ground) => {
    const colours = METHOD_NAMES.map((name) => colourOf(METHODS[name].style, theme))

    it('stand out from the ground by 3 to 1', () => {
      for (const colour of colours) {
        const [low, high] = [luminance(colour), luminance(ground)].sort((a, b) => a - b)
        expect((high + 0.05) / (low + 0.05), colour).toBeGreaterThan(3)
      }
    })

    it.each(Object.keys(EYES))('are at least 12 units of CIELAB apart for a %s', (eye) => {
      const seen = colours.map((colour) => lab(times(EYES[eye], linear(colour))))
      seen.forEach((a, i) =>
        seen.slice(0, i).forEach((b, j) => {
          const distance = Math.hypot(...a.map((value, k) => value - b[k]))
          expect.soft(distance, `${colours[i]} and ${colours[j]}`).toBeGreaterThan(12)
        }),
      )
    })
  })
})

it.each(['light', 'dark'])('the colour map grows lighter at every step in the %s theme', (theme) => {
  const steps = Array.from({ length: 8 }, (_, i) => luminance(orderedColour(i, 8)[theme]))
  steps.slice(1).forEach((step, i) => expect(step).toBeGreaterThan(1.1 * steps[i]))
})
