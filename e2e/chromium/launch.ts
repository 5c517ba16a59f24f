// Starts the application without Electron, on the two programs that the pinned Electron is made of: the built main
// process on that version of Node, and the built preload script and page in the system's Chromium.
import { chromium, type Page } from '@playwright/test'
import { execFileSync, fork, type ChildProcess } from 'node:child_process'
import { EventEmitter, once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { delimiter, join, resolve } from 'node:path'

/** Chromium takes no scheme of ours, so the page is shown under this name. Its requests never reach a network. */
const ORIGIN = 'https://app.invalid'

const OFFLINE = [
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
]

function findChromium(): string {
  const onPath = process.env.PATH!.split(delimiter).map((folder) => join(folder, 'chromium'))
  const path = process.env.GLAUBER_CHROMIUM ?? onPath.find(existsSync)
  if (!path) throw new Error('There is no chromium on the PATH. Install it, or name it in GLAUBER_CHROMIUM.')
  return path
}

/** The main process. It emits what electron.mjs tells, and asks what that answers. */
class Main extends EventEmitter {
  readonly child: ChildProcess
  private asked = 0

  constructor(args: string[], env: Record<string, string>) {
    super()
    this.setMaxListeners(0)
    const folder = execFileSync(resolve(__dirname, '../../build/node-runtime'), ['electron'], {
      encoding: 'utf8',
    })
    const execPath = join(folder.trim(), 'node')
    // Like Electron's messages, these are structured clones.
    this.child = fork(join(__dirname, 'main.mjs'), args, {
      env,
      execPath,
      execArgv: [],
      serialization: 'advanced',
    })
    this.child.on('message', ({ kind, args }) => this.emit(kind, ...args))
    this.on('answer', (id, outcome) => this.emit(`answer ${id}`, outcome))
  }

  async ask(kind: string, ...args: unknown[]) {
    const id = ++this.asked
    // A process that has ended never answers, and its page is about to close.
    this.child.send({ id, kind, args }, () => {})
    const [{ value, error }] = await once(this, `answer ${id}`)
    if (error) throw error
    return value
  }
}

/** Playwright would copy a typed array byte by byte, which takes minutes for a large result. */
function packed(value: unknown): unknown {
  if (ArrayBuffer.isView(value)) {
    const base64 = Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64')
    return { typedArray: value[Symbol.toStringTag], base64 }
  }
  if (Array.isArray(value)) return value.map(packed)
  if (value?.constructor !== Object) return value
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, packed(item)]))
}

/** Runs in the page, and gives the preload script its `electron` module. */
function preloadWith(script: (require: () => unknown, exports: object) => void) {
  function unpacked(value) {
    if (value?.typedArray) return new window[value.typedArray](Uint8Array.fromBase64(value.base64).buffer)
    if (value && typeof value === 'object') for (const key in value) value[key] = unpacked(value[key])
    return value
  }
  const listeners = new EventTarget()
  const on = (name: string, listener: (...args: unknown[]) => void) =>
    listeners.addEventListener(name, (event) => listener({}, ...(event as CustomEvent).detail))
  Reflect.set(window, 'fromMain', (name: string, detail: unknown[]) =>
    listeners.dispatchEvent(new CustomEvent(name, { detail })),
  )
  const ipcRenderer = {
    on,
    invoke: (...args: unknown[]) => Reflect.get(window, 'toMain')(...args).then(unpacked),
  }
  const contextBridge = { exposeInMainWorld: (name: string, api: object) => Reflect.set(window, name, api) }
  script(() => ({ ipcRenderer, contextBridge }), {})
}

async function connect(page: Page, main: Main, preload: string): Promise<void> {
  // Electron delivers events and answers in the order of sending, so an answer waits for earlier events.
  let delivered: Promise<unknown> = Promise.resolve()
  main.on('event', (name, ...detail) => {
    delivered = delivered
      .then(() => page.evaluate((event) => void Reflect.get(window, 'fromMain')?.(...event), [name, detail]))
      .catch(() => 'The page is loading or closed, and Electron too would drop the event.')
  })
  await page.exposeFunction('toMain', async (...args: unknown[]) => {
    const value = await main.ask('invoke', ...args)
    await delivered
    return packed(value)
  })
  await page.addInitScript(`(${preloadWith})((require, exports) => {\n${readFileSync(preload, 'utf8')}\n})`)
}

/** As much of Playwright's `_electron.launch` as the tests use. */
export async function launchInChromium({ args, env }: { args: string[]; env: Record<string, string> }) {
  const executablePath = findChromium()
  const main = new Main(args, env)
  const exited = once(main.child, 'exit')
  let colorScheme: 'light' | 'dark' = 'light'
  main.on('theme', (theme) => (colorScheme = theme === 'dark' ? 'dark' : 'light'))
  const [{ url, preload, bounds, switches }] = await Promise.race([
    once(main, 'load'),
    exited.then(() => Promise.reject(new Error('The main process ended before it opened a window.'))),
  ])

  const browser = await chromium.launch({
    executablePath,
    args: [...OFFLINE, ...switches],
    ignoreDefaultArgs: ['--hide-scrollbars'],
  })
  const closed = exited.then(() => browser.close())
  const page = await browser.newPage({ viewport: bounds, colorScheme })
  main.on('theme', () => page.emulateMedia({ colorScheme }))
  main.on('resize', (size) => page.setViewportSize(size))
  await connect(page, main, preload)
  await page.route(`${ORIGIN}/**`, async (route) => {
    const asked = new URL(new URL(route.request().url()).pathname, url)
    await route.fulfill(await main.ask('serve', asked.href))
  })
  await page.goto(ORIGIN + new URL(url).pathname, { waitUntil: 'commit' })

  return {
    process: () => main.child,
    firstWindow: async () => page,
    evaluate: (work: unknown, argument: unknown) => main.ask('evaluate', String(work), argument),
    waitForEvent: () => closed,
  }
}
