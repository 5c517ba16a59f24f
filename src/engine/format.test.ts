import { expect, it } from 'vitest'
import { formatBytes, formatDuration } from './format'

it.each([
  [0.02, '0.1 s'],
  [9.96, '10 s'],
  [59.7, '1 min'],
  [1500, '25 min'],
  [3590, '1 h'],
  [4e5, '4.6 days'],
  [1e9, '32 years'],
])('writes %d s as %s', (seconds, text) => expect(formatDuration(seconds)).toBe(text))

it.each([
  [0, '0 B'],
  [1536, '1.5 KiB'],
  [2 ** 34, '16 GiB'],
])('writes %d bytes as %s', (bytes, text) => expect(formatBytes(bytes)).toBe(text))
