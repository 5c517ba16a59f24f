import { app, dialog } from 'electron'
import { join, resolve } from 'node:path'
import { messageOf } from '../engine/input-error'
import { VERSION } from '../engine/version'
import { guardEarly, serveOnly } from './guards'
import { answerRequests } from './handlers'
import { Lab } from './lab'
import { quitSafely } from './quit'
import { createWindow } from './window'

/** The files named on this command line. `npm start` runs elsewhere than it was typed, and says where. */
const named = process.argv
  .slice(1)
  .filter((word) => !word.startsWith('-') && /\.(glauber|toml|json)$/i.test(word))
  .map((word) => resolve((process.defaultApp && process.env.INIT_CWD) || '.', word))

async function start(): Promise<(paths: string[]) => Promise<void>> {
  await app.whenReady()
  serveOnly(join(__dirname, '../renderer'))
  const lab = new Lab()
  lab.log(`${app.name} ${VERSION} started on Electron ${process.versions.electron}`)
  // Electron's own answer is a modal box, which would hold up a queue that nobody is watching.
  process.on('uncaughtException', (error) => {
    lab.log(String(error.stack))
    lab.notify({ kind: 'error', text: `Something went wrong: ${messageOf(error)}. The log has the details.` })
  })
  await lab.restore()
  const window = createWindow(lab.settings, lab.log)
  answerRequests(window, lab)
  lab.attach(window)
  quitSafely(window, lab)
  await lab.open(named)
  return (paths) => {
    if (window.isMinimized()) window.restore()
    window.focus()
    return lab.open(paths)
  }
}

if (process.env.GLAUBER_USER_DATA) app.setPath('userData', resolve(process.env.GLAUBER_USER_DATA))

// A second start hands its files to the first, which alone owns the queue.
if (!app.requestSingleInstanceLock(named)) app.exit(0)
else {
  app.setAppUserModelId('org.glauber-lab.app')
  guardEarly()
  const started = start()
  app.on(
    'second-instance',
    (_event, _argv, _folder, paths) => void started.then((open) => open(paths as string[])),
  )
  app.on('open-file', (event, path) => {
    event.preventDefault()
    void started.then((open) => open([path]))
  })
  started.catch((error) => {
    dialog.showErrorBox(`${app.name} could not start`, messageOf(error))
    app.exit(1)
  })
}
