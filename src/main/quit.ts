import { app, powerMonitor, type BrowserWindow } from 'electron'
import { messageOf } from '../engine/input-error'
import type { Lab } from './lab'
import { rememberPlace } from './window'

interface Preventable {
  preventDefault(): void
}

const WM_QUERYENDSESSION = 0x11

/** Every way out checkpoints the run. The user's own ways ask first; the system's cannot wait for an answer. */
export function quitSafely(window: BrowserWindow, lab: Lab): void {
  let asking = false
  let leaving = false

  async function leave(): Promise<void> {
    if (leaving) return
    leaving = true
    try {
      await rememberPlace(window, lab.settings)
      await lab.close()
      lab.log('Quit')
    } finally {
      app.exit(0)
    }
  }

  async function ask(): Promise<void> {
    if (asking || leaving) return
    asking = true
    try {
      const { running } = lab.queue
      if (running && !(await lab.dialogs.askToQuit(running.experiment.title))) return
      if (await lab.workspace.mayQuit()) await leave()
    } catch (error) {
      lab.notify({ kind: 'error', text: messageOf(error) })
    } finally {
      asking = false
    }
  }

  const intercept = (event: Preventable) => {
    event.preventDefault()
    void ask()
  }
  window.on('close', intercept)
  app.on('before-quit', intercept)
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, leave)

  // On Linux, Electron overlooks its very first listener when it decides whether to delay a shutdown.
  powerMonitor.on('resume', () => {})
  // Linux and macOS wait for the exit only if asked to. Electron passes the event, though its types omit it.
  powerMonitor.on('shutdown', (event?: Preventable) => {
    event?.preventDefault()
    void leave()
  })
  // Windows ends the process as soon as 'session-end' returns, so the checkpoint is made when it asks first.
  // While it waits it names the application as holding up the shutdown, which only a run is worth.
  window.on('query-session-end', (event) => {
    if (lab.queue.running) event.preventDefault()
    void leave()
  })
  // Electron 25 lacks that event. It can hear the same question, though it cannot make Windows wait.
  if (process.platform === 'win32') window.hookWindowMessage(WM_QUERYENDSESSION, leave)
}
