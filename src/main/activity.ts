import { app, Notification, powerSaveBlocker, type BrowserWindow } from 'electron'
import type { Queue } from '../runner/queue'

let blocker: number | undefined
/** Held so that it is not garbage-collected, after which its events would go unheard. */
let notification: Notification | undefined
let marked = false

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

/** Marks the application's icon, in the dock or the taskbar, until the user comes back to the window. */
function markIcon(window: BrowserWindow): void {
  if (marked) return
  marked = true
  const { dock } = app
  if (dock) {
    dock.bounce()
    dock.setBadge('•')
  } else window.flashFrame(true)
  window.once('focus', () => {
    marked = false
    if (dock) dock.setBadge('')
    else window.flashFrame(false)
  })
}

/** Only for a user who is looking elsewhere. */
export function announce(window: BrowserWindow, title: string, body: string): void {
  if (window.isFocused()) return
  if (!Notification.isSupported()) return markIcon(window)
  // Notification servers on Linux read markup in the body.
  const text = process.platform === 'linux' ? body.replaceAll('<', '‹').replaceAll('>', '›') : body
  notification = new Notification({ title, body: text })
  notification.on('click', () => window.show())
  // macOS refuses the notifications of an application that is not signed.
  notification.on('failed', () => markIcon(window))
  notification.show()
}
