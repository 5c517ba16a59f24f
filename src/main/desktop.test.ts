// What only a real desktop would do, played by a stand-in for Electron.
import { EventEmitter } from 'node:events'
import { afterEach, expect, test, vi } from 'vitest'

/** As in Electron 26 and later: it starts when a first listener is announced, and counts that one too early. */
class PowerMonitor extends EventEmitter {
  delaysShutdown = false

  constructor() {
    super()
    this.once('newListener', () => {
      this.delaysShutdown = this.listenerCount('shutdown') > 0
      this.on('newListener', (name) => (this.delaysShutdown ||= name === 'shutdown'))
    })
  }
}

async function desktop(platform: string, { dock = undefined as unknown, notifications = true } = {}) {
  const shown: EventEmitter[] = []
  const electron = {
    app: Object.assign(new EventEmitter(), { dock, exit: vi.fn(), getPath: vi.fn() }),
    powerMonitor: new PowerMonitor(),
    dialog: { showSaveDialog: vi.fn(async () => ({ filePath: '/work/chosen.csv' })) },
    Notification: class extends EventEmitter {
      static isSupported = () => notifications
      show = () => shown.push(this)
    },
  }
  const window = Object.assign(new EventEmitter(), {
    isFocused: () => false,
    flashFrame: vi.fn(),
    hookWindowMessage: vi.fn(),
  })
  vi.resetModules()
  vi.doMock('electron', () => electron)
  vi.doMock('./window', () => ({ rememberPlace: async () => {} }))
  const modules = {
    ...(await import('./quit')),
    ...(await import('./activity')),
    ...(await import('./dialogs')),
  }
  vi.spyOn(process, 'platform', 'get').mockReturnValue(platform)
  vi.spyOn(process, 'on').mockReturnThis()
  return { ...electron, ...modules, window, shown }
}

afterEach(() => vi.restoreAllMocks())

test('Linux is asked to delay a shutdown', async () => {
  expect(new PowerMonitor().on('shutdown', () => {}).delaysShutdown).toBe(false)
  const { powerMonitor, window, quitSafely } = await desktop('linux')
  quitSafely(window, {})
  expect(powerMonitor.delaysShutdown).toBe(true)
})

test('without query-session-end, the message from Windows itself starts the checkpoint', async () => {
  const { app, window, quitSafely } = await desktop('win32')
  let finish
  const close = vi.fn(() => new Promise((done) => (finish = done)))
  quitSafely(window, { queue: { running: {} }, close, log() {} })
  const [[message, hook]] = window.hookWindowMessage.mock.calls
  expect(message).toBe(17)
  const left = hook()
  await vi.waitFor(() => expect(close).toHaveBeenCalled())

  // A later Electron reports the same message a second time, as the event.
  const preventDefault = vi.fn()
  window.emit('query-session-end', { preventDefault })
  expect(preventDefault).toHaveBeenCalled()
  expect(app.exit).not.toHaveBeenCalled()
  finish()
  await left
  expect(close).toHaveBeenCalledOnce()
  expect(app.exit.mock.calls).toEqual([[0]])
})

test('Windows is not held up when nothing runs', async () => {
  const { app, window, quitSafely } = await desktop('win32')
  quitSafely(window, { queue: {}, async close() {}, log() {} })
  const preventDefault = vi.fn()
  window.emit('query-session-end', { preventDefault })
  await vi.waitFor(() => expect(app.exit).toHaveBeenCalled())
  expect(preventDefault).not.toHaveBeenCalled()
})

test('a notification that macOS refuses marks the dock until the user is back', async () => {
  const dock = { bounce: vi.fn(), setBadge: vi.fn() }
  const { window, shown, announce } = await desktop('darwin', { dock })
  for (const round of [1, 2]) {
    announce(window, 'Run finished', 'Quench')
    expect(dock.bounce).toHaveBeenCalledTimes(round - 1)
    shown.at(-1).emit('failed')
    expect(dock.bounce).toHaveBeenCalledTimes(round)
    expect(dock.setBadge).toHaveBeenLastCalledWith('•')
    window.emit('focus')
    expect(dock.setBadge).toHaveBeenLastCalledWith('')
  }
})

test('with no notifications and no dock, the taskbar flashes', async () => {
  const { window, announce } = await desktop('linux', { notifications: false })
  announce(window, 'Run finished', 'First')
  announce(window, 'Run finished', 'Second')
  window.emit('focus')
  expect(window.flashFrame.mock.calls).toEqual([[true], [false]])
})

test('the dialogs work without a Documents folder', async () => {
  const { app, dialog, window, Dialogs } = await desktop('win32')
  app.getPath.mockImplementation(() => {
    throw new Error("Failed to get 'documents' path")
  })
  expect(await new Dialogs(() => window).chooseToSave('quench', 'csv')).toBe('/work/chosen.csv')
  expect(dialog.showSaveDialog.mock.calls[0][1].defaultPath).toBe('quench.csv')
})
