import { Notification, powerSaveBlocker, type BrowserWindow } from 'electron'
import type { Queue } from '../runner/queue'

let blocker: number | undefined

/** Tells the desktop about the queue: progress in the taskbar, and no sleep while something runs. */
export function showActivity(window: BrowserWindow, { running, jobs, paused }: Queue): void {
  const job = running ?? (paused ? jobs[0] : undefined)
  window.setProgressBar(job ? (job.progress?.fraction ?? 0) : -1, {
    mode: !job ? 'none' : paused ? 'paused' : 'normal',
  })
  const busy = !paused && jobs.some(({ error }) => !error)
  if (busy) blocker ??= powerSaveBlocker.start('prevent-app-suspension')
  else if (blocker !== undefined) {
    powerSaveBlocker.stop(blocker)
    blocker = undefined
  }
}

/** Only for a user who is looking elsewhere. */
export function announce(window: BrowserWindow, title: string, body: string): void {
  if (window.isFocused() || !Notification.isSupported()) return
  // Notification servers on Linux read markup in the body.
  const text = process.platform === 'linux' ? body.replaceAll('<', '‹').replaceAll('>', '›') : body
  new Notification({ title, body: text }).on('click', () => window.show()).show()
}
