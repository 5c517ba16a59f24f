// Amounts in words, the same in the window and on the command line.
import { formatNumber } from './experiment/field'
import { rounded } from './rounding'

/** A forecast or a duration, to about two digits. */
export function formatDuration(seconds: number): string {
  const rough = (value: number) => rounded(value, 2).toLocaleString('en', { useGrouping: false })
  if (seconds < 9.95) return `${Math.max(0.1, seconds).toFixed(1)} s`
  if (seconds < 59.5) return `${Math.round(seconds)} s`
  if (seconds < 3570) return `${rough(Math.max(1, seconds / 60))} min`
  if (seconds < 48 * 3600) return `${rough(Math.max(1, seconds / 3600))} h`
  return seconds < 730 * 86400 ? `${rough(seconds / 86400)} days` : `${rough(seconds / 86400 / 365.25)} years`
}

export function formatBytes(bytes: number): string {
  const units = ['B', 'KiB', 'MiB', 'GiB', 'TiB']
  const power = Math.min(units.length - 1, Math.floor(Math.log2(Math.max(bytes, 1)) / 10))
  return `${rounded(bytes / 1024 ** power, 3)} ${units[power]}`
}

/** Such as "1 worker" and "2 workers". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`
}

/** The distinct values, or their range if they are many. */
export function listValues(numbers: number[]): string {
  const values = [...new Set(numbers)].sort((a, b) => a - b).map(formatNumber)
  return values.length > 8 ? `${values[0]} to ${values.at(-1)} (${values.length} values)` : values.join(', ')
}

/** For values that were computed, not typed. */
export const listRounded = (values: number[]): string => listValues(values.map((value) => rounded(value, 4)))
