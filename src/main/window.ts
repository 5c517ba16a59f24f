import { BrowserWindow, Menu, nativeTheme, screen, type BrowserWindowConstructorOptions } from 'electron'
import { join } from 'node:path'
import icon from '../../build/icon.png?asset'
import { PAGE } from './guards'
import type { Preferences, Settings } from './settings'

/** A 1080p screen at 150% has 1280 × 720, less its task bar and the window's frame. */
const SMALLEST = { width: 1100, height: 580 }
const USUAL = { width: 1440, height: 900 }
const RELOAD_MS = 300

/** The remembered place, unless the screen that it was on has gone or shrunk. */
function placement(last: Preferences['window']): BrowserWindowConstructorOptions {
  const area = (last ? screen.getDisplayMatching(last) : screen.getPrimaryDisplay()).workArea
  const width = Math.min((last ?? USUAL).width, area.width)
  const height = Math.min((last ?? USUAL).height, area.height)
  const size = {
    width,
    height,
    minWidth: Math.min(SMALLEST.width, area.width),
    minHeight: Math.min(SMALLEST.height, area.height),
  }
  if (!last) return size
  const x = Math.max(area.x, Math.min(last.x, area.x + area.width - width))
  const y = Math.max(area.y, Math.min(last.y, area.y + area.height - height))
  return { x, y, ...size }
}

export function rememberPlace(window: BrowserWindow, settings: Settings): Promise<void> {
  return settings.update({ window: { ...window.getNormalBounds(), maximized: window.isMaximized() } })
}

export function createWindow(settings: Settings, log: (line: string) => void): BrowserWindow {
  const window = new BrowserWindow({
    ...placement(settings.values.window),
    icon,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#16181d' : '#ffffff',
    webPreferences: {
      preload: join(__dirname, '../preload/index.js'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  })
  if (settings.values.window?.maximized) window.maximize()
  window.on('page-title-updated', (event) => event.preventDefault())
  window.webContents.on('context-menu', (_event, { isEditable, selectionText }) => {
    const roles = isEditable ? (['cut', 'copy', 'paste', 'selectAll'] as const) : (['copy'] as const)
    if (isEditable || selectionText) Menu.buildFromTemplate(roles.map((role) => ({ role }))).popup({ window })
  })
  const load = () => window.isDestroyed() || window.loadURL(PAGE).catch((error) => log(String(error)))
  // Projects and runs live in this process, so a new page simply shows them again.
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    log(`The window's process ended (${reason}) and is being started again`)
    setTimeout(load, RELOAD_MS)
  })
  void load()
  return window
}
