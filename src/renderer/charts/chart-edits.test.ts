import { describe, expect, it } from 'vitest'
import { newChart } from '../../engine/experiment/charts'
import { edited, switched } from './chart-edits'
import { readEnds } from './option-numbers'

describe('editing a chart', () => {
  const zoomed = newChart({
    x_range: [1, 2],
    y_range: [3, 4],
    points: [2],
    hidden: ['stochastic'],
    fit: 'linear',
  })

  it('keeps the zoom of an axis until its meaning changes', () => {
    expect(edited(zoomed, { bands: 'sd' })).toEqual({ ...zoomed, bands: 'sd' })
    expect(edited(zoomed, { quantities: ['c1'] })).toEqual({
      ...zoomed,
      quantities: ['c1'],
      y_range: undefined,
    })
    expect(edited(zoomed, { time_axis: 'tau' })).toEqual({ ...zoomed, time_axis: 'tau', x_range: undefined })
  })

  it('starts a new view from the settings that suit it', () => {
    expect(edited(zoomed, { view: 'phase' })).toEqual(newChart({ view: 'phase', points: [2] }))
    expect(edited(zoomed, { view: 'escape-median' })).toEqual(
      newChart({ view: 'escape-median', log_x: true }),
    )
  })

  it('leaves no key that is undefined, which TOML could not hold', () => {
    expect(Object.keys(edited(zoomed, { fit: undefined }))).not.toContain('fit')
  })

  it('switches an item of a list', () => {
    expect(switched(['a', 'b', 'c'], ['c'], 'a')).toEqual(['a', 'c'])
    expect(switched(['a', 'b', 'c'], ['c'], 'c')).toBeUndefined()
  })
})

describe('typed ranges and times', () => {
  it('are read as the form reads numbers', () => {
    expect(readEnds(['−0,5', '1e3'], 'range').value).toEqual([-0.5, 1000])
    expect(readEnds(['', '5000'], 'times').value).toEqual([undefined, 5000])
  })

  it.each([
    [['1', ''], 'range', 'both ends'],
    [['2', '1'], 'range', 'below'],
    [['-1', ''], 'times', 'from 0'],
    [['1,000', ''], 'times', 'ambiguous'],
  ])('refuse %j as %s', (texts, kind, words) => expect(readEnds(texts, kind).problem).toContain(words))
})
