import { readdirSync, readFileSync } from 'node:fs'
import { expect, test, type Lab } from './lab'
import { endless, glauber, quench } from './samples'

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

test('a run outlives a quit, SIGTERM and SIGKILL, and ends with the bytes of an unbroken one', async ({
  lab,
}) => {
  lab.env.GLAUBER_CHECKPOINT_SECONDS = '0.2'
  const newestCheckpoint = () => {
    const names = readdirSync(lab.path('user data/queue'), { recursive: true }).map(String)
    return Math.max(0, ...names.map((name) => Number(/(\d+)\.glauber$/.exec(name)?.[1] ?? 0)))
  }
  const headway = async () => {
    await lab.expectStatus('running')
    const from = newestCheckpoint()
    await expect.poll(newestCheckpoint, { intervals: [50] }).toBeGreaterThan(from + 1)
  }

  // Few and long trajectories, so that each interruption falls inside one.
  const page = await lab.startWith(quench('Interrupted', 2, 1e6).replace('end = 50', 'end = 30000'))
  await page.getByLabel('Workers').selectOption('1')
  await lab.button('Run').click()
  await headway()
  await lab.app.evaluate(({ app }) => app.quit())
  await expect.poll(() => lab.asked()).toEqual(['Quit while “Interrupted” is running?'])
  await lab.quit('Quit')
  for (const signal of ['SIGTERM', 'SIGKILL'] as const) {
    await lab.start()
    await headway()
    await lab.kill(signal)
  }
  await lab.start()
  await lab.page
    .getByLabel('Workers')
    .selectOption({ index: (await lab.page.getByLabel('Workers').getByRole('option').count()) - 1 })
  await lab.expectStatus('complete')
  expect(logOf(lab).match(/Resuming/g)?.length).toBeGreaterThanOrEqual(3)
  expect(logOf(lab).match(/Quit$/gm)).toHaveLength(2)
  const csv = readFileSync(await lab.export('exportCsv', 'resumed.csv'), 'utf8')
  expect(csv).toBe(glauber('run', lab.path('experiment.toml'), '--csv'))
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
  await expect.poll(text).toMatch(/Edited\s+Running[^]*[1-9]\d* of 1e7 trajectories/)
  expect(logOf(lab).match(/Starting|Resuming/g)).toEqual(['Starting'])
})
