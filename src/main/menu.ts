import { app, Menu, type MenuItemConstructorOptions } from 'electron'
import { VERSION } from '../engine/version'
import { COMMANDS, type Command, type CommandInfo } from '../ipc/commands'

interface MenuState {
  recent: string[]
  undo?: string
  redo?: string
}

interface MenuActions {
  command(name: Command): void
  open(path: string): void
  followSystemTheme(): void
}

const line: MenuItemConstructorOptions = { type: 'separator' }

export function installMenu({ recent, undo, redo }: MenuState, actions: MenuActions): void {
  const mac = process.platform === 'darwin'
  const item = (id: Command, suffix?: string): MenuItemConstructorOptions => {
    const { label, keys }: CommandInfo = COMMANDS[id]
    return {
      id,
      label: suffix ? `${label} ${suffix}` : label,
      accelerator: keys,
      click: () => actions.command(id),
    }
  }
  const groups = (...all: Command[][]) => all.flatMap((ids) => [line, ...ids.map((id) => item(id))]).slice(1)
  // A single & would mark the next letter as a mnemonic.
  const recentItems = recent.map((path) => ({
    label: path.replaceAll('&', '&&'),
    click: () => actions.open(path),
  }))

  app.setAboutPanelOptions({
    applicationName: app.name,
    applicationVersion: VERSION,
    copyright: 'MIT licence. The model is that of Bonilla, Prados and Carpio, arXiv:1007.1806.',
  })
  const template: MenuItemConstructorOptions[] = [
    ...(mac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        ...groups(['newExperiment', 'newProject'], ['open']),
        { id: 'recent', label: 'Open Recent', enabled: recent.length > 0, submenu: recentItems },
        line,
        ...groups(['save', 'saveAs']),
        {
          label: 'Export',
          submenu: groups(
            ['exportSvg', 'exportPdf', 'exportPng', 'exportPanels'],
            ['exportCsv', 'exportTable', 'exportMethods'],
            ['exportToml', 'exportCluster'],
          ),
        },
        line,
        { role: mac ? 'close' : 'quit' },
      ],
    },
    {
      label: '&Edit',
      submenu: [
        item('undo', undo),
        item('redo', redo),
        line,
        { role: 'cut' },
        { role: 'copy' },
        { role: 'paste' },
        { role: 'selectAll' },
        line,
        ...groups(['copyToml', 'units'], ['rename', 'duplicate', 'remove']),
      ],
    },
    { label: '&Run', submenu: groups(['run', 'stop', 'addTrajectories'], ['runAll', 'togglePause']) },
    {
      label: '&View',
      submenu: [
        ...groups(
          ['showStart', 'showCharts', 'showChain', 'showReport', 'showNotes'],
          ['switchPane', 'previous', 'next'],
          ['toggleSidebar', 'toggleTheme'],
        ),
        { label: 'Follow the System’s Theme', click: () => actions.followSystemTheme() },
        line,
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        { role: 'togglefullscreen' },
      ],
    },
    { label: '&Help', role: 'help', submenu: [...groups(['showHelp', 'openLog']), line, { role: 'about' }] },
  ]
  Menu.setApplicationMenu(Menu.buildFromTemplate(template))
}
