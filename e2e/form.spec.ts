import { existsSync, readFileSync } from 'node:fs'
import { parse } from 'smol-toml'
import { expect, test, type Lab } from './lab'
import { glauber, quench } from './samples'

async function copied(lab: Lab) {
  await lab.app.evaluate(({ clipboard }) => clipboard.clear())
  await lab.menu('copyToml')
  const read = () => lab.app.evaluate(({ clipboard }) => clipboard.readText())
  await expect.poll(read).not.toBe('')
  return parse(await read())
}

test('numbers are read as people type them, and mistakes are explained beside their fields', async ({
  lab,
}) => {
  const page = await lab.startWith(quench('Typed'))
  const mistakes = [
    ['Spins N', '1,000', /ambiguous.*decimal comma/],
    ['Temperature θ', '-1', /Temperature θ is -1, but it must be a number from/],
    ['Trajectories', '1e9', /Trajectories is 1e9.*1e8/],
    ['Position x₀', 'NaN', /“NaN” is not a number/],
  ] as const
  for (const [name, text] of mistakes) await lab.fill(name, text)
  for (const [name, , message] of mistakes) await expect(lab.field(name)).toHaveAccessibleDescription(message)
  await expect(lab.button('Run')).toBeDisabled()
  await page.keyboard.press('ControlOrMeta+Enter')
  await expect(lab.notices).toContainText('Correct the form first')
  await lab.button('Show me').click()
  await expect(page.locator('input:focus')).toHaveAttribute('aria-invalid', 'true')

  const typed = { 'Spins N': '1_000_000', 'Temperature θ': '0,98', Trajectories: '1e6', 'Position x₀': '−.5' }
  for (const [name, text] of Object.entries(typed)) await lab.fill(name, text)
  await expect(lab.field('Step h')).toBeHidden()
  await page.getByLabel('Expert settings').check()
  await page.getByLabel('Algorithm').selectOption('multispin')
  await lab.fill('Step h', '.05')
  expect(await copied(lab)).toMatchObject({
    model: { theta: 0.98 },
    initial: { x0: -0.5 },
    stochastic: { spins: 1e6, trajectories: 1e6, algorithm: 'multispin', step: 0.05 },
  })
})

test('physical units, a schedule, a sweep and cases are set in the form, and run', async ({ lab }) => {
  const page = await lab.startWith(quench('Edited'))
  await lab.button('Physical units…').click()
  await expect(page.getByRole('dialog')).toContainText('296.672 K')
  await lab.fill('Temperature T (K)', '148.336')
  await lab.fill('Attempt rate α (1/s)', '2e6')
  await lab.button('Use this θ and δ').click()
  await expect(lab.field('Spin rate δ')).toHaveValue('0.2')
  expect(Number(await lab.field('Temperature θ').inputValue())).toBeCloseTo(0.5, 5)

  await lab.button('Ramp').click()
  await lab.fill('θ of point 2', '0,4')
  await page.getByLabel('Critical', { exact: true }).check()
  await expect(page.getByRole('region', { name: 'Methods' })).toContainText('only at a constant temperature')
  await page.getByLabel('Critical', { exact: true }).uncheck()

  await page.getByLabel('Sweep a parameter').selectOption('delta')
  await page.getByLabel('Spacing').selectOption('list')
  await expect(lab.field('Values')).toHaveValue('0.01, 0.1, 1')
  await lab.fill('Values', '0,1 0,2')
  await page.getByLabel('Vary a parameter by case').selectOption('r')
  await lab.fill('r of case 2', '0.5')
  expect(await copied(lab)).toMatchObject({
    model: {
      theta: [
        [0, 1.5],
        [50, 0.4],
      ],
    },
    sweep: { delta: [0.1, 0.2] },
    cases: [{ r: 0 }, { r: 0.5 }],
  })
  await lab.run()
  await expect(lab.state).toContainText('16 trajectories')
})

test('results go stale but are never lost, and every change to the project can be undone', async ({
  lab,
}) => {
  const page = await lab.startWith(quench('Original'))
  await lab.run()
  const exported = async (name: string) => readFileSync(await lab.export('exportCsv', name), 'utf8')
  const first = await exported('first.csv')
  await lab.fill('Temperature θ', '0.5')
  await lab.expectStatus('stale')
  await lab.button('Results').click()
  expect(await exported('stale.csv')).toBe(first)
  await lab.run()
  await expect(lab.notices).toContainText('Replaced the results')
  await lab.notices.getByRole('button', { name: 'Undo' }).click()
  await lab.expectStatus('stale')
  await page.keyboard.press('ControlOrMeta+z')
  await expect(lab.field('Temperature θ')).toHaveValue('0.9')
  await lab.expectStatus('complete')

  await lab.fill('Title', 'Renamed')
  await page.getByRole('tab', { name: 'Notes' }).click()
  await lab.fill('Notes', 'Worth a second look')
  await lab.button('More').click()
  await page.getByRole('menuitem', { name: 'Duplicate' }).click()
  await expect(lab.experiments).toHaveText([/Figure 6/, /Renamed\s*Done/, /Renamed \(copy\)\s*Not run/])
  await lab.experiments.nth(1).click()
  await page.keyboard.press('Delete')
  await expect(lab.experiments).toHaveCount(2)
  await lab.menu('undo')
  await expect(lab.experiments.nth(1)).toHaveText(/Renamed\s*Done/)
  await expect(lab.field('Notes')).toHaveValue('Worth a second look')
  expect(await exported('restored.csv')).toBe(first)
})

test('a hostile title stays text in the window and in the exports', async ({ lab }) => {
  const title = '=1+1 <img src=x onerror="document.body.remove()"> $(touch hacked) `touch hacked`'
  const page = await lab.startWith(quench(title))
  await lab.run()
  await expect(lab.experiments.last()).toContainText(title)
  await page.getByRole('tab', { name: 'Report' }).click()
  await expect(page.getByRole('region', { name: 'Methods paragraph' })).toContainText('1007.1806')
  expect(readFileSync(await lab.export('exportMethods', 'methods.txt'), 'utf8')).toMatch(/seed 1[^]*@misc/)
  const toml = await lab.export('exportToml', 'again.toml')
  expect(parse(readFileSync(toml, 'utf8')).title).toBe(title)

  await lab.menu('exportTable')
  await page.getByRole('radio', { name: /^distances/ }).check()
  const table = await lab.choosePath('distances.csv')
  await lab.button('Export…').click()
  await expect(lab.notices).toContainText(`Wrote ${table}`)
  expect(readFileSync(table, 'utf8')).toMatch(/^method,reference.*\nmacroscopic,stochastic,x,/)

  await lab.menu('remove')
  await expect(lab.notices).toContainText(title)
  await expect(page.locator('img[src=x]')).toHaveCount(0)
})

test('an experiment goes to a cluster folder, and its merged shards open with the same numbers', async ({
  lab,
}) => {
  await lab.startWith(quench('Clustered $(id)'))
  await lab.menu('exportCluster')
  await lab.fill('Tasks in the array', '1001')
  await expect(lab.page.getByRole('dialog').getByRole('alert')).toContainText('MaxArraySize')
  await lab.fill('Tasks in the array', '2')
  const folder = await lab.choosePath('job')
  await lab.button('Write the folder…').click()
  await expect(lab.notices).toContainText(`Wrote ${folder}`)
  expect(readFileSync(`${folder}/array.sh`, 'utf8')).toContain('--array=1-2')
  expect(readFileSync(`${folder}/array.sh`, 'utf8')).not.toContain('$(id)')
  expect(existsSync(`${folder}/submit.sh`)).toBe(true)

  const shards = [1, 2].map((i) => lab.path(`${i}.glauber`))
  shards.forEach((shard, i) =>
    glauber('run', `${folder}/experiment.toml`, '--shard', `${i + 1}/2`, '-o', shard),
  )
  glauber('merge', ...shards, '-o', lab.path('merged.glauber'))
  await lab.chooseButton('Don’t Save')
  await lab.open('merged.glauber')
  await lab.expectStatus('complete')

  await lab.button('Add trajectories…').click()
  await lab.fill('How many more', '3')
  await lab.button('Add and run').click()
  await expect(lab.state).toContainText('Done: 7 trajectories')
  const csv = readFileSync(await lab.export('exportCsv', 'seven.csv'), 'utf8')
  expect(csv).toBe(glauber('run', lab.write('seven.toml', quench('Seven', 7)), '--csv'))
})

test('a new experiment’s samples follow its end, and a schedule gives back the constant it replaced', async ({
  lab,
}) => {
  await lab.start()
  await lab.menu('newExperiment')
  await lab.button('Time course').click()
  await expect(lab.field('End t')).toHaveValue('300')
  await lab.fill('End t', '3000')
  await expect(lab.field('Samples')).toHaveValue('10001')
  await lab.fill('Samples', '500')
  await lab.fill('End t', '300')
  await expect(lab.field('Samples')).toHaveValue('500')
  await lab.button('Cycle').click()
  await lab.button('Constant').click()
  await expect(lab.field('Temperature θ')).toHaveValue('0.9')
})

test('the law beside a fitted rate leads to its equation in Help', async ({ lab }) => {
  const page = await lab.startWith(`
    methods = ["macroscopic"]
    model = { theta = 1.5, delta = 0.1 }
    initial = { x0 = 0.3 }
    time = { end = 100 }
    charts = [{ quantities = ["amplitude"], fit = "exponential" }]`)
  await lab.button('Random-spin decay').click()
  const entry = page.getByRole('region', { name: 'Random-spin decay' })
  await expect(entry.locator('.katex-display')).toBeInViewport()
})

test('after an edit every export is of what is on screen, and says which that is', async ({ lab }) => {
  await lab.startWith(quench('Edited'))
  await lab.run()
  const read = async (item: string, name: string) => readFileSync(await lab.export(item, name), 'utf8')
  await lab.fill('Temperature θ', '0.5')

  const previewed = await read('exportCsv', 'preview.csv')
  await expect(lab.notices).toContainText('This is of the preview')
  await expect(lab.state).toContainText('Preview of the new parameters')
  expect(await read('exportMethods', 'preview.txt')).toMatch(/^\[This is of the preview[^]*θ = 0\.5/)
  expect(await read('exportToml', 'preview.toml')).toMatch(/^# This is of the preview/)
  expect(previewed).toMatch(/^stochastic,/m)
  expect(glauber('run', lab.path('preview.toml'), '--csv')).toBe(previewed)

  await lab.button('Results').click()
  expect(await read('exportSvg', 'stale.svg')).toContain('STALE RESULT')
  await expect(lab.notices).toContainText('This is of the stale results')
  expect(await read('exportMethods', 'stale.txt')).toMatch(/^\[This is of the stale results[^]*θ = 0\.9/)
  await lab.export('exportToml', 'stale.toml')
  expect(glauber('run', lab.path('stale.toml'), '--csv')).toBe(await read('exportCsv', 'stale.csv'))
})

test('a run without real spins says so in the Chain tab, and of its kept C₂', async ({ lab }) => {
  const page = await lab.startWith(`
    model = { theta = 0.8, delta = 0.1 }
    time = { end = 20 }
    stochastic = { spins = 1e15, trajectories = 3, keep = 2, algorithm = "modes" }
    charts = [{ quantities = ["c2"], single_trajectories = true }]`)
  await lab.run()
  await expect(page.getByRole('region', { name: 'Chart details' })).toContainText(
    'not the spread of a real ring',
  )
  await lab.menu('exportTable')
  await page.getByRole('radio', { name: /^trajectories/ }).check()
  await lab.choosePath('kept.csv')
  await lab.button('Export…').click()
  await expect(lab.notices).toContainText('not the spread of a real ring')
  await page.getByRole('tab', { name: 'Chain' }).click()
  await expect(page.getByRole('region', { name: 'The chain' })).toContainText('A short stand-in ring')
})
