import { version } from '../../package.json'

export const VERSION: string = version

/** Negative if `a` is the older. */
export function compareVersions(a: string, b: string): number {
  return a.localeCompare(b, 'en', { numeric: true })
}
