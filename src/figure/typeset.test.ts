import { describe, expect, it } from 'vitest'
import { printMeasured, printNumber } from '../engine/print'
import { typeset } from './typeset'

const marked = (label) =>
  typeset(label)
    .map(
      ({ text, italic, script }) => `${{ sub: '_', super: '^' }[script] ?? ''}${italic ? `*${text}*` : text}`,
    )
    .join('')

describe('typeset', () => {
  it.each([
    ['x − C₁', '*x* − *C*_1'],
    ['Cₙ', '*C*_*n*'],
    ['Δx at θ = 10⁻⁵', 'Δ*x* at *θ* = 10^−5'],
    ['exp(−τ/θ)', 'exp(−*τ*/*θ*)'],
    ['A rest that isn’t, in Nürnberg', 'A rest that isn’t, in Nürnberg'],
    ['<b>$y$ \\it', '<b>$y$ \\it'],
  ])('sets %s', (label, expected) => expect(marked(label)).toBe(expected))
})

describe('numbers in print', () => {
  it.each([
    [0.243, '0.243'],
    [-4.929e-5, '−4.929×10⁻⁵'],
    [1e6, '10⁶'],
    [99999.9, '10⁵'],
    [50000, '50000'],
    [-0, '0'],
    [NaN, '–'],
  ])('prints %d', (value, expected) => expect(printNumber(value)).toBe(expected))

  it('gives a value as many figures as its error justifies', () => {
    expect(printMeasured(0.243456, 0.00123)).toBe('0.2435 ± 0.0012')
    expect(printMeasured(4.4312e-5, 2.14e-6)).toBe('(4.43 ± 0.21)×10⁻⁵')
    expect(printMeasured(0.243456)).toBe('0.2435')
  })
})
