import { mkdirSync, readdirSync, readFileSync } from 'node:fs'
import { ELECTRON_LEADERS } from '../src/runner/admission'
import { expect, test, type Lab } from './lab'
import { endless, glauber, quench, withRealSpins } from './samples'

async function enqueue(lab: Lab, title: string, toml: string) {
  await lab.open(`${title}.toml`, toml)
  await expect(lab.field('Title')).toHaveValue(title)
  await lab.button('Run').click()
}

const logOf = (lab: Lab) => readFileSync(lab.path('user data/glauber-lab.log'), 'utf8')

test('the queue is reordered, paused and cancelled, and tells the desktop', async ({ lab }) => {
  const page = await lab.start()
  await lab.app.evaluate(({ BrowserWindow, Notification, powerSaveBlocker, shell }) => {
    const desktop = { awake: 0, progress: -1, told: [] as string[], opened: '' }
    Object.assign(globalThis, { desktop })
    Object.assign(powerSaveBlocker, { start: () => ++desktop.awake, stop: () => desktop.awake-- })
    Object.assign(shell, { openPath: async (path: string) => void (desktop.opened = path) })
    Object.assign(Notification, { isSupported: () => true })
    Notification.prototype.show = function () {
      desktop.told.push(`${this.title}: ${this.body}`)
    }
    Object.assign(BrowserWindow.getAllWindows()[0], {
      isFocused: () => false,
      setProgressBar: (fraction: number) => (desktop.progress = fraction),
    })
  })
  const desktop = () => lab.app.evaluate(() => Reflect.get(globalThis, 'desktop'))

  await enqueue(lab, 'Long', endless('Long'))
  await enqueue(lab, 'Second', quench('Second'))
  await enqueue(lab, 'Third', quench('Third'))
  await expect(lab.jobs).toHaveText([/Long.*%/, /Second.*Queued/, /Third.*Queued/])
  await expect.poll(async () => (await desktop()).progress).toBeGreaterThan(0)
  expect((await desktop()).awake).toBe(1)

  await lab.button('Pause the queue').click()
  await lab.expectStatus('paused')
  expect((await desktop()).awake).toBe(0)
  await page.getByLabel('Workers').selectOption('1')
  await lab.jobs.nth(2).getByLabel('Run sooner').click()
  await expect(lab.jobs).toHaveText([/Long/, /Third/, /Second/])
  await lab.jobs.first().getByLabel('Run later').click()
  await lab.button('Resume the queue').click()
  await expect(lab.jobs).toHaveText([/Long/, /Second/])
  await lab.jobs.first().getByLabel('Cancel').click()
  await expect(lab.experiments).toHaveText([/Figure 6/, /Long\s*Stopped/, /Second\s*Done/, /Third\s*Done/])

  await lab.menu('openLog')
  const opened = lab.path('user data/glauber-lab.log')
  await expect
    .poll(desktop)
    .toEqual({ awake: 0, progress: -1, told: ['Run finished: Third', 'Run finished: Second'], opened })
  expect(logOf(lab)).toContain('Starting "Third" on 1 worker')
})

test('results find their project while another is open', async ({ lab }) => {
  await lab.startWith(endless('Long'))
  await lab.button('Run').click()
  await enqueue(lab, 'Short', quench('Short'))
  const path = await lab.save('weekend.glauber')
  await lab.menu('newProject')
  await expect(lab.experiments).toHaveText([/Untitled/])
  await expect(lab.jobs).toHaveText([/Long.*weekend/, /Short.*weekend/])
  await lab.jobs.first().getByLabel('Cancel').click()
  await expect(lab.jobs).toHaveCount(0)
  await expect(lab.experiments).toHaveText([/Untitled.*Not run/])
  expect(glauber('export', path, '--csv', '--experiment', 'Short')).toBe(
    glauber('run', lab.path('Short.toml'), '--csv'),
  )
})

test('a run that is killed goes on at the next start, and ends with the bytes of an unbroken one', async ({
  lab,
}) => {
  lab.env.GLAUBER_CHECKPOINT_SECONDS = '0.1'
  const folder = lab.path('user data/recovery')
  mkdirSync(folder, { recursive: true })
  const names = () => readdirSync(folder, { recursive: true }).map(String)
  // One long trajectory, so that the kill falls inside it.
  await lab.startWith(withRealSpins(quench('Killed', 1, 1e6)).replace('end = 50', 'end = 20000'))
  await lab.button('Run').click()
  await lab.expectStatus('running')
  await expect.poll(() => names().some((name) => /chain-0-0/.test(name)), { intervals: [20] }).toBe(true)
  await lab.kill()
  expect(logOf(lab)).not.toContain('Run finished')

  await lab.start()
  await lab.experiments.last().click()
  await lab.expectStatus('complete')
  expect(logOf(lab)).toContain('Resuming "Killed"')
  const csv = readFileSync(await lab.export('exportCsv', 'resumed.csv'), 'utf8')
  expect(csv).toBe(glauber('run', lab.path('experiment.toml'), '--csv'))
})

/** Emits the event by which the system says that it is shutting down. It must be asked to wait. */
async function shutDown(lab: Lab, name: 'shutdown' | 'query-session-end') {
  const closed = lab.app.waitForEvent('close')
  await lab.app.evaluate(({ BrowserWindow, powerMonitor }, name) => {
    const source = name === 'shutdown' ? powerMonitor : BrowserWindow.getAllWindows()[0]
    setTimeout(() => {
      let waits = false
      source.emit(name, { preventDefault: () => (waits = true) })
      if (!waits) process.kill(process.pid, 'SIGKILL')
    })
  }, name)
  await closed
}

test('quitting mid-run asks first, and neither that, SIGTERM nor a shutdown loses a trajectory', async ({
  lab,
}) => {
  const done = async () => Number(/(\d+) of/.exec(await lab.state.innerText())?.[1])
  await lab.startWith(endless('Long'))
  await lab.button('Run').click()
  await expect.poll(done).toBeGreaterThan(0)
  await lab.app.evaluate(({ app }) => app.quit())
  await expect.poll(() => lab.asked()).toEqual(['Quit while “Long” is running?'])
  await lab.expectStatus('running')

  for (const leave of [
    () => lab.quit('Quit'),
    // On Windows every signal kills outright.
    ...(process.platform === 'win32' ? [] : [() => lab.kill('SIGTERM')]),
    () => shutDown(lab, 'shutdown'),
    () => shutDown(lab, 'query-session-end'),
  ]) {
    await expect.poll(done).toBeGreaterThan(0)
    const before = await done()
    await leave()
    const [{ project, entry }] = JSON.parse(readFileSync(lab.path('user data/queue/queue.json'), 'utf8')).jobs
    const folder = lab.path(`user data/recovery/${project}/checkpoints/${entry}`)
    const newest = readdirSync(folder)
      .filter((name) => name.endsWith('.glauber'))
      .sort()
      .at(-1)
    const [header, , ...rows] = glauber('export', `${folder}/${newest}`, '--csv')
      .split('\n')
      .map((row) => row.split(','))
    const last = rows.findLast(([method]) => method === 'stochastic')!
    expect(Number(last[header.indexOf('reached')])).toBeGreaterThanOrEqual(before)
    await lab.start()
    await lab.expectStatus('running')
  }
})

test('a crashed window comes back with its edits, and the run never stopped', async ({ lab }) => {
  await lab.startWith(endless('Long'))
  await lab.fill('Title', 'Edited')
  await lab.button('Run').click()
  await lab.expectStatus('running')
  // Playwright cannot follow a page through a crash, so the main process looks instead.
  await lab.app.evaluate(async ({ BrowserWindow }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0]
    const loaded = new Promise<void>((done) => webContents.once('did-finish-load', () => done()))
    process.kill(webContents.getOSProcessId(), 'SIGKILL')
    await loaded
  })
  const text = () =>
    lab.app.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()[0].webContents.executeJavaScript('document.body.innerText'),
    )
  await expect.poll(text).toMatch(/Edited\s+Running[^]*[1-9]\d* of 1e5 trajectories/)
  expect(logOf(lab).match(/Starting|Resuming/g)).toEqual(['Starting'])
})

test('Electron has room for the memories of the most workers, beside a preview’s', async ({ lab }) => {
  await lab.startWith(quench('Previewed'))
  const room = await lab.app.evaluate(() => {
    const memories = []
    try {
      while (memories.length < 200)
        memories.push(new WebAssembly.Memory({ initial: 1, maximum: 65_536, shared: true }))
    } catch {
      // That was the last.
    }
    return memories.length
  })
  // One is the main thread's. A preview has two threads.
  expect(room).toBeGreaterThanOrEqual(ELECTRON_LEADERS + 3)
})
