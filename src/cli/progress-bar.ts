import { formatDuration } from '../engine/format'
import type { Progress } from '../engine/progress'
import { interactive, showStatus, tell } from './terminal'

const BAR_CELLS = 24
const LOG_EVERY_MS = 60_000

function describe({ fraction, secondsLeft, trajectories }: Progress): string {
  const parts = [`${Math.floor(100 * fraction)}%`]
  if (trajectories.total > 0) parts.push(`${trajectories.done}/${trajectories.total} trajectories`)
  if (secondsLeft !== undefined) parts.push(`${formatDuration(secondsLeft)} left`)
  return parts.join('  ')
}

/** A bar on a terminal; elsewhere, as in a job's log, a plain line now and then. */
export function progressReporter(): (progress: Progress) => void {
  let logged = performance.now()
  return (progress) => {
    if (interactive) {
      const filled = Math.round(BAR_CELLS * Math.min(1, Math.max(0, progress.fraction)))
      showStatus(`${'█'.repeat(filled).padEnd(BAR_CELLS, '░')} ${describe(progress)}`)
    } else if (performance.now() - logged >= LOG_EVERY_MS) {
      logged = performance.now()
      tell(describe(progress))
    }
  }
}
