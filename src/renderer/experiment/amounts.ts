import type { Progress } from '../../engine/progress'

/** A forecast or a duration, to the precision that it deserves. */
export function formatDuration(seconds: number): string {
  const rough = (value: number) =>
    Number(Math.max(1, value).toPrecision(2)).toLocaleString('en', { useGrouping: false })
  if (seconds < 59.5) return `${Math.max(1, Math.round(seconds))} s`
  if (seconds < 3570) return `${seconds < 600 ? rough(seconds / 60) : Math.round(seconds / 60)} min`
  if (seconds < 48 * 3600) return `${rough(seconds / 3600)} h`
  return seconds < 730 * 86400 ? `${rough(seconds / 86400)} days` : `${rough(seconds / 86400 / 365.25)} years`
}

export function formatMemory(bytes: number): string {
  return bytes < 2 ** 30 ? `${Math.ceil(bytes / 2 ** 20)} MiB` : `${(bytes / 2 ** 30).toFixed(1)} GiB`
}

export function formatProgress(progress: Progress | undefined): string {
  if (!progress) return 'Starting…'
  const left = progress.secondsLeft === undefined ? '' : ` · ${formatDuration(progress.secondsLeft)} left`
  return `${Math.floor(100 * progress.fraction)} %${left}`
}
