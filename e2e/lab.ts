import { _electron, test as base, expect, type ElectronApplication, type Page } from '@playwright/test'
import { spawnSync, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, realpathSync, writeFileSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { launchInChromium } from './chromium/launch'

export { expect }

/** The built application: this checkout, or the main script that GLAUBER_APP names. */
export const APPLICATION = process.env.GLAUBER_APP ?? resolve(__dirname, '..')

const LAUNCHERS = { electron: _electron.launch.bind(_electron), chromium: launchInChromium }

/** Drives the real application, with its own data folder. Only the native dialogs are stood in for. */
export class Lab {
  app!: ElectronApplication
  page!: Page
  private child?: ChildProcess
  /** Uncaught errors and console errors of the page, such as breaches of the security policy. */
  readonly errors: string[] = []
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), 'glauber-e2e-')))
  readonly env = { ...process.env, GLAUBER_USER_DATA: this.path('user data') } as Record<string, string>

  constructor(private readonly runtime: keyof typeof LAUNCHERS = 'electron') {}

  path(name: string): string {
    return join(this.folder, name)
  }

  write(name: string, contents: string | Uint8Array): string {
    writeFileSync(this.path(name), contents)
    return this.path(name)
  }

  /** Starts the application, as the shell would with these files. A later start finds what this one left. */
  async start(...files: string[]): Promise<Page> {
    this.app = await LAUNCHERS[this.runtime]({
      args: [APPLICATION, ...files],
      env: this.env,
      colorScheme: null,
    })
    this.child = this.app.process()
    this.page = await this.app.firstWindow()
    this.page.on('pageerror', (error) => this.errors.push(error.message))
    this.page.on('console', (message) => message.type() === 'error' && this.errors.push(message.text()))
    await this.app.evaluate(({ dialog }) => {
      const script = { paths: [] as string[], buttons: [] as string[], asked: [] as string[] }
      Object.assign(globalThis, { script })
      Object.assign(dialog, {
        showSaveDialog: async () => ({ filePath: script.paths.shift() }),
        showOpenDialog: async () => ({ filePaths: script.paths.splice(0) }),
        async showMessageBox(_window: unknown, { message, buttons }: { message: string; buttons: string[] }) {
          script.asked.push(message)
          const chosen = buttons.indexOf(script.buttons.shift() ?? '')
          return { response: chosen < 0 ? buttons.length - 1 : chosen }
        },
      })
    })
    await expect(this.page.getByRole('main')).toBeVisible()
    return this.page
  }

  /** Starts the application with this experiment selected. */
  async startWith(toml: string): Promise<Page> {
    await this.start(this.write('experiment.toml', toml))
    await expect(this.experiments.last()).toHaveAttribute('aria-selected', 'true')
    return this.page
  }

  /** What the next file dialog returns. Unless told, a dialog is cancelled. */
  async choosePath(name: string): Promise<string> {
    await this.app.evaluate(
      (_electron, path) => Reflect.get(globalThis, 'script').paths.push(path),
      this.path(name),
    )
    return this.path(name)
  }

  async chooseButton(label: string): Promise<void> {
    await this.app.evaluate(
      (_electron, button) => Reflect.get(globalThis, 'script').buttons.push(button),
      label,
    )
  }

  /** The questions that message boxes have asked so far. */
  asked(): Promise<string[]> {
    return this.app.evaluate(() => Reflect.get(globalThis, 'script').asked)
  }

  /** Clicks an item of the native menu, by its key in src/ipc/commands.ts. */
  menu(id: string): Promise<void> {
    return this.app.evaluate(
      ({ Menu }, item) => Menu.getApplicationMenu()!.getMenuItemById(item)!.click(),
      id,
    )
  }

  resize(width: number, height: number): Promise<void> {
    return this.app.evaluate(
      ({ BrowserWindow }, size) => BrowserWindow.getAllWindows()[0].setBounds({ x: 0, y: 0, ...size }),
      { width, height },
    )
  }

  get state() {
    return this.page.getByTestId('state')
  }

  get experiments() {
    return this.page.getByRole('listbox', { name: 'Experiments' }).getByRole('option')
  }

  get jobs() {
    return this.page.getByRole('region', { name: 'Queue' }).getByRole('listitem')
  }

  get notices() {
    return this.page.getByRole('log', { name: 'Notices' })
  }

  field(name: string) {
    return this.page.getByRole('textbox', { name, exact: true })
  }

  button(name: string) {
    return this.page.getByRole('button', { name, exact: true })
  }

  async fill(name: string, text: string): Promise<void> {
    await this.field(name).fill(text)
    await this.field(name).blur()
  }

  expectStatus(status: string): Promise<void> {
    return expect(this.state).toHaveAttribute('data-status', status)
  }

  /** Presses Run, and waits until the window has the whole result. */
  async run(): Promise<void> {
    await this.button('Run').click()
    await this.expectStatus('complete')
    await expect(this.state).toContainText('Done')
    await expect(this.state).not.toHaveAttribute('aria-busy', 'true')
  }

  /** Opens a file through the menu. */
  async open(name: string, contents?: string | Uint8Array): Promise<void> {
    if (contents !== undefined) this.write(name, contents)
    await this.choosePath(name)
    await this.menu('open')
  }

  /** The chart as it is drawn, once the window has all that it asked for. */
  async picture(): Promise<string> {
    await expect(this.state).not.toHaveAttribute('aria-busy', 'true')
    return this.page
      .locator('canvas')
      .first()
      .evaluate(async (canvas: HTMLCanvasElement) => {
        for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame)
        return canvas.toDataURL()
      })
  }

  async save(name: string): Promise<string> {
    const path = await this.choosePath(name)
    await this.menu('saveAs')
    await expect(this.page.getByTitle(path, { exact: true }).getByTestId('saved')).toHaveText('Saved')
    return path
  }

  /** Exports through a menu item, and returns the path once the file is written. */
  async export(item: string, name: string): Promise<string> {
    const path = await this.choosePath(name)
    await this.menu(item)
    await expect(this.notices).toContainText(`Wrote ${path}`)
    return path
  }

  /** Closes the window as a user would, pressing these buttons if asked. */
  async quit(...buttons: string[]): Promise<void> {
    for (const label of buttons) await this.chooseButton(label)
    const closed = this.app.waitForEvent('close')
    await this.app.evaluate(
      ({ BrowserWindow }) => void setTimeout(() => BrowserWindow.getAllWindows()[0].close()),
    )
    await closed
  }

  async kill(signal: NodeJS.Signals = 'SIGKILL'): Promise<void> {
    const child = this.child
    if (!child || child.exitCode !== null || child.signalCode !== null) return
    const exited = once(child, 'exit')
    // On Windows Playwright starts Electron through a shell, which alone would be killed.
    if (process.platform === 'win32') spawnSync('taskkill', ['/pid', String(child.pid), '/t', '/f'])
    else child.kill(signal)
    await exited
  }

  async dispose(): Promise<void> {
    await this.kill()
    await rm(this.folder, { recursive: true, force: true, maxRetries: 10 })
  }
}

/** Every test also checks that the page reported no error. */
export const test = base.extend<{ runtime: keyof typeof LAUNCHERS; lab: Lab }>({
  runtime: ['electron', { option: true }],
  async lab({ runtime }, use) {
    const lab = new Lab(runtime)
    await use(lab)
    await lab.dispose()
    expect(lab.errors).toEqual([])
  },
})
