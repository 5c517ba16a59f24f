import { readFileSync } from 'node:fs'
import { expect, test } from './lab'
import { endless, glauber } from './samples'

test('Figure 6 runs at one click, with the bytes of the command line, and is there after a restart', async ({
  lab,
}) => {
  await lab.start()
  await expect(lab.field('Title')).toHaveValue(/Figure 6/)
  await expect(lab.state).toContainText('Preview: the simulation follows the form')
  await expect(lab.page.getByTestId('estimate')).toContainText(/about .+ and [\d.]+ MiB/)
  await lab.run()
  await expect(lab.state).toContainText('100 trajectories')
  const drawn = await lab.picture()

  const csv = glauber('run', 'examples/figure-6.toml', '--csv')
  const path = await lab.save('première.glauber')
  expect(glauber('export', path, '--csv')).toBe(csv)
  await lab.quit()

  await lab.start()
  await lab.expectStatus('complete')
  await expect.poll(async () => (await lab.picture()) === drawn).toBe(true)
  expect(readFileSync(await lab.export('exportCsv', 'window.csv'), 'utf8')).toBe(csv)

  // The window leaves the start page only once the old project is closed, and so the next click is not too early.
  await lab.menu('showStart')
  await expect(lab.state).toBeHidden()
  await lab.menu('newProject')
  await lab.expectStatus('new')
  await lab.button('Start and gallery').click()
  await lab.page
    .getByRole('region', { name: 'Recent projects' })
    .getByRole('button', { name: 'première' })
    .click()
  await lab.expectStatus('complete')
})

test('a run draws live, lets the sliders preview meanwhile, and keeps what it has when stopped', async ({
  lab,
}) => {
  const page = await lab.startWith(endless('Long'))
  await lab.button('Run').dblclick()
  await expect(lab.state).toContainText(/left · [1-9]\d* of 1e5 trajectories/)
  await expect(lab.jobs).toHaveCount(1)

  await page.getByRole('slider', { name: 'Temperature θ' }).fill('0.5')
  await expect(lab.field('Temperature θ')).toHaveValue('0.5')
  await expect(lab.state).toContainText('Running with the earlier parameters')
  const cold = await lab.picture()
  await page.getByRole('slider', { name: 'Position x₀' }).press('End')
  await expect.poll(async () => (await lab.picture()) === cold).toBe(false)
  await lab.expectStatus('running')

  await lab.button('Stop').click()
  await lab.expectStatus('stale')
  await lab.button('Revert').click()
  await lab.expectStatus('partial')
  await expect(lab.button('Resume')).toBeEnabled()
  const [, start] = readFileSync(await lab.export('exportCsv', 'stopped.csv'), 'utf8').split('\n')
  expect(start).toMatch(/^stochastic,0,0\.3,/)
})

test('one click in the gallery adds a figure and runs it', async ({ lab }) => {
  const page = await lab.start()
  await lab.button('Start and gallery').click()
  await expect(page.getByRole('article', { name: /^Figure \d$/ })).toHaveCount(9)
  const widths = () =>
    page.locator('article img').evaluateAll((all) => all.map((one) => (one as HTMLImageElement).naturalWidth))
  await expect.poll(async () => Math.min(...(await widths()))).toBeGreaterThan(0)
  const search = page.getByRole('searchbox', { name: 'Search the gallery' })
  await search.fill('zebra')
  await expect(page.getByText('No example has')).toBeVisible()
  await search.fill('collapse')
  await expect(page.getByRole('article')).toHaveCount(1)
  await page
    .getByRole('article', { name: 'Figure 3' })
    .getByRole('button', { name: /^(Quick|Run)/ })
    .click()
  await expect(lab.experiments).toHaveText([/Figure 6.*Not run/, /Figure 3.*Done/, /Figure 3.*Done/])
  await page.getByRole('tab', { name: 'Report' }).click()
  await expect(page.getByRole('region', { name: 'Warnings' })).toContainText('Low temperature')
})
