import { app, dialog, type BrowserWindow } from 'electron'
import { existsSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'

const KINDS = {
  glauber: 'Glauber Lab project',
  csv: 'Comma-separated values',
  toml: 'Experiment',
  txt: 'Text',
  svg: 'SVG figure',
  pdf: 'PDF figure',
  png: 'PNG image',
}

export type Extension = keyof typeof KINDS

/** A title as a file name that is harmless on every system and in every shell. */
export function fileNameFor(title: string): string {
  return (
    title
      .replace(/[^\p{L}\p{N}]+/gu, '-')
      .slice(0, 60)
      .replace(/^-|-$/g, '') || 'experiment'
  )
}

/** Electron throws if the system cannot give it, as when Documents is on a network drive that is not there. */
function documentsFolder(): string {
  try {
    return app.getPath('documents')
  } catch {
    // A dialog that is given no folder starts where the system chooses.
    return ''
  }
}

/** The native dialogs. Each starts in the folder where the last one ended. */
export class Dialogs {
  private folder = documentsFolder()

  constructor(private readonly window: () => BrowserWindow) {}

  startBeside(path: string): void {
    this.folder = dirname(path)
  }

  async chooseToOpen(): Promise<string[]> {
    const { filePaths } = await dialog.showOpenDialog(this.window(), {
      defaultPath: this.folder,
      properties: ['openFile', 'multiSelections'],
      filters: [{ name: 'Projects and experiments', extensions: ['glauber', 'toml', 'json'] }],
    })
    return filePaths
  }

  async chooseToSave(name: string, extension: Extension): Promise<string | undefined> {
    const { filePath } = await dialog.showSaveDialog(this.window(), {
      defaultPath: join(this.folder, `${name}.${extension}`),
      properties: ['createDirectory', 'showOverwriteConfirmation'],
      filters: [{ name: KINDS[extension], extensions: [extension] }],
    })
    if (!filePath) return undefined
    this.startBeside(filePath)
    if (filePath.toLowerCase().endsWith(`.${extension}`)) return filePath
    // The dialog asked about overwriting only the name that was typed.
    const path = `${filePath}.${extension}`
    const free =
      !existsSync(path) || (await this.ask(`Replace ${basename(path)}?`, '', ['Replace', 'Cancel'])) === 0
    return free ? path : undefined
  }

  async chooseNewFolder(name: string): Promise<string | undefined> {
    const { filePath } = await dialog.showSaveDialog(this.window(), {
      title: 'Name the new folder',
      buttonLabel: 'Create',
      defaultPath: join(this.folder, name),
      properties: ['createDirectory'],
    })
    return filePath || undefined
  }

  async askToSave(name: string): Promise<'save' | 'discard' | 'cancel'> {
    const detail = 'Its new results and changes will otherwise be lost.'
    const answer = await this.ask(`Save “${name}”?`, detail, ['Save', 'Don’t Save', 'Cancel'])
    return (['save', 'discard', 'cancel'] as const)[answer]
  }

  async askToQuit(title: string): Promise<boolean> {
    const detail = 'Nothing is lost: the run is checkpointed, and goes on when Glauber Lab next starts.'
    return (await this.ask(`Quit while “${title}” is running?`, detail, ['Quit', 'Keep Running'])) === 0
  }

  /** Escape chooses the last button. */
  private async ask(message: string, detail: string, buttons: string[]): Promise<number> {
    const options = { message, detail, buttons, defaultId: 0, cancelId: buttons.length - 1, noLink: true }
    return (await dialog.showMessageBox(this.window(), { type: 'question', ...options })).response
  }
}
