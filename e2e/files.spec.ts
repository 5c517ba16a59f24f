import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs'
import { APPLICATION, expect, test } from './lab'
import { endless, glauber, quench, startGlauber } from './samples'

test('files open from the shell, by drop and from the menu, and bad ones are refused untouched', async ({
  lab,
}) => {
  const project = lab.path('déjà vu.glauber')
  glauber('run', lab.write('made.toml', quench('From the shell')), '-o', project)
  const whole = readFileSync(project)
  const page = await lab.start(project)
  await expect(lab.experiments).toHaveText([/From the shell\s*Done/])
  expect(() => glauber('run', lab.path('made.toml'), '-o', project, '--force')).toThrow(
    /in use|lock|open in/i,
  )

  const devtools = await page.context().newCDPSession(page)
  const data = { items: [], files: [lab.write('dropped.toml', quench('Dropped'))], dragOperationsMask: 1 }
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await devtools.send('Input.dispatchDragEvent', { type, x: 100, y: 400, data })
  }
  await expect(lab.field('Title')).toHaveValue('Dropped')

  lab.write(
    'second.json',
    '{ "title": "Second start", "model": { "theta": 1, "delta": 1 }, "time": { "end": 1 } }',
  )
  const electron = await lab.app.evaluate(() => process.execPath)
  const second = spawn(electron, ['--no-sandbox', APPLICATION, 'second.json'], {
    cwd: lab.folder,
    env: { ...lab.env, INIT_CWD: '' },
  })
  expect(await once(second, 'exit')).toEqual([0, null])
  await expect(lab.field('Title')).toHaveValue('Second start')

  const torn = whole.subarray(0, whole.length >> 1)
  await lab.open('torn.glauber', torn)
  await expect(lab.notices).toContainText(/torn\.glauber.*damaged/)
  expect(readFileSync(lab.path('torn.glauber'))).toEqual(torn)
  await lab.open('typo.toml', quench('Typo').replace('theta', 'theda'))
  await expect(lab.notices).toContainText('Did you mean theta?')
  await expect(lab.experiments).toHaveCount(3)
  await lab.open('slip.toml', 'model = { theta = 1, delta = 1 }\ntime.end = 1\nstochastic.spins = 100.000')
  await expect(lab.notices).toContainText('100.000 is read as 100. If you meant 100000')

  await lab.menu('newProject')
  await expect.poll(() => lab.asked()).toEqual(['Save “déjà vu”?'])
  await expect(lab.experiments).toHaveCount(4)
  await lab.quit('Don’t Save')
  expect(readFileSync(project)).toEqual(whole)
  await lab.start()
  await expect(lab.page.getByRole('region', { name: 'Recent projects' })).toContainText('déjà vu')
})

test('unsaved work outlives a failed save and a crash', async ({ lab }) => {
  await lab.startWith(quench('Precious'))
  mkdirSync(lab.path('drive'))
  await lab.save('drive/work.glauber')
  await lab.fill('Temperature θ', '0.77')
  await lab.run()
  await expect(lab.jobs).toHaveCount(0)
  const csv = readFileSync(await lab.export('exportCsv', 'before.csv'), 'utf8')

  renameSync(lab.path('drive'), lab.path('unplugged'))
  await lab.menu('save')
  await expect(lab.notices.getByRole('alert')).toContainText(/work\.glauber.*Save As/)
  renameSync(lab.path('unplugged'), lab.path('drive'))
  await lab.kill()

  await lab.start()
  await expect(lab.notices).toContainText('Your unsaved work is back')
  await lab.experiments.last().click()
  await expect(lab.field('Temperature θ')).toHaveValue('0.77')
  await lab.expectStatus('complete')
  await lab.quit('Save')
  expect(glauber('export', lab.path('drive/work.glauber'), '--csv', '--experiment', 'Precious')).toBe(csv)
})

test('a run whose results cannot be stored is marked failed, says what to do, and can be retried', async ({
  lab,
}) => {
  await lab.startWith(quench('Homeless'))
  const recovery = lab.path('user data/recovery')
  // A file where the folder should be makes every write fail, even for root.
  await expect(async () => {
    rmSync(recovery, { recursive: true, force: true })
    lab.write('user data/recovery', '')
  }).toPass()
  await lab.button('Run').click()
  await lab.expectStatus('failed')
  await expect(lab.state).toContainText('Save the project, or Retry')
  await expect(lab.button('Open the log')).toBeVisible()
  rmSync(recovery)
  await lab.button('Retry').click()
  await lab.expectStatus('complete')
})

test('a command’s project is shown live and read-only, and is taken up once the command is killed', async ({
  lab,
}) => {
  const project = lab.path('long.glauber')
  const command = startGlauber('run', lab.write('long.toml', endless('Long')), '--workers', '1')
  const done = async () => Number(/(\d+) of/.exec(await lab.state.innerText())?.[1] ?? 0)
  try {
    await expect.poll(() => existsSync(project)).toBe(true)
    const page = await lab.start(project)
    const banner = page.getByRole('status', { name: 'Project file' })
    await expect(banner).toContainText(`in use by process ${command.pid}`)
    await lab.expectStatus('elsewhere')
    await expect(lab.field('Temperature θ')).toBeDisabled()
    await expect(lab.button('Run')).toBeDisabled()
    await expect.poll(done).toBeGreaterThan(0)
    const seen = await done()
    await expect.poll(done).toBeGreaterThan(seen)

    await lab.menu('newProject')
    await expect(banner).toBeHidden()
    await lab.open('long.glauber')
    await expect(banner).toBeVisible()
    command.kill('SIGKILL')
    await lab.button('Edit').click()
    await expect(banner).toBeHidden()
    await lab.expectStatus('partial')
    await expect.poll(done).toBeGreaterThan(seen)
    await expect(lab.button('Resume')).toBeEnabled()
  } finally {
    command.kill('SIGKILL')
  }
})
