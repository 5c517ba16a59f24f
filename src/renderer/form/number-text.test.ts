import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { readField, readList, readNumber, writeField } from './number-text'

describe('a typed number', () => {
  it.each([
    ['0,98', 0.98],
    ['0,980', 0.98],
    [',5', 0.5],
    ['1,5', 1.5],
    ['1,5e3', 1500],
    ['1234,567', 1234.567],
    ['.5', 0.5],
    ['5.', 5],
    ['1.000', 1],
    ['1E6', 1e6],
    ['1_000_000', 1e6],
    ['1\u202f000\u202f000', 1e6],
    ['−0.25', -0.25],
    ['1e−3', 0.001],
    [' +3 ', 3],
    ['-0', 0],
  ])('%s is %d', (text, value) => expect(readNumber(text).value).toBe(value))

  it.each(['1,000', '-12,500', '100,000'])('%s is ambiguous', (text) => {
    expect(readNumber(text).problem).toMatch(/ambiguous.*decimal comma/)
  })

  it.each([
    '1,000,000',
    '1.000,5',
    '1,000.5',
    '1.2.3',
    '1 2',
    '0x10',
    'NaN',
    'Infinity',
    '1e999',
    '1e-999',
    '1e',
    '_1',
    '1__0',
    '-',
  ])('%s is refused', (text) => expect(readNumber(text)).toEqual({ problem: expect.stringContaining(text) }))
})

describe('a typed list', () => {
  it.each([
    ['0.3, 0.5', [0.3, 0.5]],
    ['0.3,0.5', [0.3, 0.5]],
    ['0,3 0,5', [0.3, 0.5]],
    ['1,5; 2,5', [1.5, 2.5]],
    ['0,3', [0.3]],
    ['[1e3, 1e4,]', [1e3, 1e4]],
    ['100 200', [100, 200]],
  ])('%s', (text, values) => expect(readList(text).value).toEqual(values))

  it.each(['1,5', '10,20,30', '1,000 2,000', '0.5 x'])('%s is refused', (text) => {
    expect(readList(text).problem).toBeDefined()
  })
})

it('reads back whatever a field shows', () => {
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0)
  fc.assert(
    fc.property(fc.oneof(number, fc.array(number, { minLength: 1 })), (value) => {
      expect(readField(writeField(value), Array.isArray(value))).toEqual(value)
    }),
    { seed: 1 },
  )
})
