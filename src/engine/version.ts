import { version } from '../../package.json'

export const VERSION: string = version

/** Negative if `a` is the older. */
export function compareVersions(a: string, b: string): number {
  // localeCompare would do, but loading its tables is 15 ms of every start.
  const [first, second] = [a, b].map((one) => one.split('.').map((part) => parseInt(part)))
  return first.map((part, i) => part - second[i]).find(Boolean) ?? 0
}
