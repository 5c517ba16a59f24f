import { app, powerMonitor, type BrowserWindow } from 'electron'
import { messageOf } from '../engine/input-error'
import type { Lab } from './lab'
import { rememberPlace } from './window'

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

  const intercept = (event: { preventDefault(): void }) => {
    event.preventDefault()
    void ask()
  }
  window.on('close', intercept)
  app.on('before-quit', intercept)
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, leave)
  powerMonitor.on('shutdown', leave)
  window.on('session-end', leave)
}
