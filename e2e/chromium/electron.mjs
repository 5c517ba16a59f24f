// Stands in for the `electron` module of the main process. It has no window: launch.ts, in the process that
// started this one, shows the page in Chromium and passes its messages on.
import { EventEmitter } from 'node:events'
import { mkdirSync } from 'node:fs'
import { tmpdir } from 'node:os'

const tell = (kind, ...args) => process.send({ kind, args })
const emitter = (members) => Object.assign(new EventEmitter(), members)
/** Methods that only a desktop would act on. */
const ignored = (...names) => Object.fromEntries(names.map((name) => [name, () => {}]))

const paths = { documents: tmpdir() }
const switches = []
const windows = []
const display = { workArea: { x: 0, y: 0, width: 1920, height: 1080 } }
let serve, menu
let theme = 'system'
let copied = ''
const handlers = new Map()

class BrowserWindow extends EventEmitter {
  static getAllWindows = () => windows

  constructor({ x = 0, y = 0, width, height, webPreferences }) {
    super()
    Object.assign(
      this,
      ignored('setTitle', 'setProgressBar', 'setDocumentEdited', 'setRepresentedFilename', 'focus'),
    )
    this.bounds = { x, y, width, height }
    this.preload = webPreferences.preload
    this.webContents = emitter({ isCrashed: () => false, send: (...args) => tell('event', ...args) })
    windows.push(this)
  }

  async loadURL(url) {
    this.url = url
    tell('load', { url, preload: this.preload, bounds: this.bounds, switches })
  }

  setBounds(bounds) {
    tell('resize', Object.assign(this.bounds, bounds))
  }

  close = () => this.emit('close', ignored('preventDefault'))
  getNormalBounds = () => this.bounds
  isDestroyed = () => false
  isFocused = () => true
  isMaximized = () => false
}

const findItem = (items, id) =>
  items.map((item) => (item.id === id ? item : findItem(item.submenu ?? [], id))).find(Boolean)

export const electron = {
  app: emitter({
    ...ignored('whenReady', 'setAppUserModelId', 'setAboutPanelOptions', 'addRecentDocument'),
    name: 'Glauber Lab',
    commandLine: { appendSwitch: (...parts) => switches.push(`--${parts.join('=')}`) },
    requestSingleInstanceLock: () => true,
    getPath: (name) => paths[name],
    setPath: (name, path) => mkdirSync((paths[name] = path), { recursive: true }),
    exit: (status) => process.exit(status),
  }),
  BrowserWindow,
  clipboard: { readText: () => copied, writeText: (text) => (copied = text), clear: () => (copied = '') },
  dialog: { showErrorBox: console.error },
  ipcMain: { handle: (channel, handler) => handlers.set(channel, handler) },
  Menu: {
    buildFromTemplate: (items) => ({ getMenuItemById: (id) => findItem(items, id) }),
    setApplicationMenu: (built) => (menu = built),
    getApplicationMenu: () => menu,
  },
  nativeTheme: Object.defineProperties(emitter(), {
    themeSource: {
      set(source) {
        theme = source
        tell('theme', source)
      },
    },
    shouldUseDarkColors: { get: () => theme === 'dark' },
  }),
  powerMonitor: emitter(),
  powerSaveBlocker: ignored('start', 'stop'),
  protocol: { ...ignored('registerSchemesAsPrivileged'), handle: (_scheme, handler) => (serve = handler) },
  screen: { getPrimaryDisplay: () => display, getDisplayMatching: () => display },
  session: {
    defaultSession: emitter({
      ...ignored('setPermissionRequestHandler', 'setPermissionCheckHandler'),
      webRequest: ignored('onBeforeRequest'),
    }),
  },
}

const questions = {
  invoke(channel, ...args) {
    const [{ webContents, url }] = windows
    return handlers.get(channel)({ sender: webContents, senderFrame: { url } }, ...args)
  },
  async serve(url) {
    const response = await serve({ url })
    const body = Buffer.from(await response.arrayBuffer())
    return { status: response.status, headers: Object.fromEntries(response.headers), body }
  },
  evaluate: (source, argument) => (0, eval)(`(${source})`)(electron, argument),
}

process.on('message', async ({ id, kind, args }) => {
  try {
    tell('answer', id, { value: await questions[kind](...args) })
  } catch (error) {
    tell('answer', id, { error })
  }
})
process.on('disconnect', () => process.exit(1))
