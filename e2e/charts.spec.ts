import { readFileSync } from 'node:fs'
import {
  ink,
  legend,
  MACROSCOPIC,
  FIRST_VARIANT,
  plot,
  ranges,
  SIMULATION,
  tabs,
  withOptions,
} from './charts-page'
import { expect, test } from './lab'
import { glauber, quench } from './samples'

test('a chart is zoomed, panned, read and thinned by mouse and keyboard, and is saved as it was left', async ({
  lab,
}) => {
  let page = await lab.startWith(quench('Quench'))
  await lab.run()
  const { x, y, width, height } = (await plot(page).boundingBox())!
  const middle = [x + width / 2, y + height / 2] as const

  await page.mouse.move(...middle)
  await expect(page.getByLabel('Cursor read-out')).toHaveText(/t = 2\d.*Simulation.*±.*Macroscopic/)

  await page.mouse.wheel(0, -100)
  await expect(lab.button('Reset zoom')).toBeEnabled()
  const zoomed = await ranges(page)
  expect(zoomed.width).toBeLessThan(45)
  await page.mouse.down()
  await page.mouse.move(middle[0] - 100, middle[1], { steps: 5 })
  await page.mouse.up()
  await expect.poll(async () => (await ranges(page)).x[0]).toBeGreaterThan(zoomed.x[0] + 2)
  expect((await ranges(page)).width).toBeCloseTo(zoomed.width, 2)
  await plot(page).dblclick()
  await expect.poll(async () => (await ranges(page)).x).toEqual([0, 50])

  await page.keyboard.down('Shift')
  await page.mouse.move(...middle)
  await page.mouse.down()
  await page.mouse.move(middle[0] + 80, middle[1] + 80, { steps: 3 })
  await page.mouse.up()
  await page.keyboard.up('Shift')
  await expect.poll(async () => (await ranges(page)).width).toBeLessThan(15)
  await lab.button('Reset zoom').click()
  await expect.poll(async () => (await ranges(page)).x).toEqual([0, 50])

  await plot(page).press('+')
  await plot(page).press('Shift+ArrowRight')
  await expect.poll(async () => (await ranges(page)).x).toEqual([10, 47.5])
  await plot(page).press('ArrowLeft')
  await expect(page.getByLabel('Cursor read-out')).toContainText('t = 28')
  await expect(lab.button('Reset zoom')).toBeEnabled()

  expect(await ink(page, MACROSCOPIC)).toBeGreaterThan(100)
  await legend(page, 'Macroscopic').press('Space')
  await expect.poll(() => ink(page, MACROSCOPIC)).toBe(0)

  await lab.button('Add a chart').click()
  await lab.button('Offset').click()
  await lab.button('Amplitude').press('Shift+Enter')
  await lab.button('Slow time').click()
  await lab.button('log x').click()
  await lab.button('log y').click()
  await expect(plot(page)).toHaveAccessibleName(
    /x − C₁, R from .* log axis against τ from 0.1 to 5 on a log axis/,
  )
  await expect.poll(() => ink(page, FIRST_VARIANT)).toBeGreaterThan(100)
  await lab.expectStatus('complete')

  const path = await lab.save('charts.glauber')
  await lab.quit()
  page = await lab.start(path)
  await lab.experiments.filter({ hasText: /^\s*Quench/ }).click()
  await expect(tabs(page)).toHaveCount(2)
  await expect.poll(async () => (await ranges(page)).x).toEqual([10, 47.5])
  await expect(legend(page, 'Macroscopic')).not.toBeChecked()
  await tabs(page).first().press('ArrowRight')
  await expect(lab.button('log y')).toHaveAttribute('aria-pressed', 'true')
  await lab.button('Remove this chart').click()
  await expect(tabs(page)).toHaveCount(1)
})

test('a million samples show their envelope, and their detail under zoom', async ({ lab }) => {
  const page = await lab.startWith(`methods = ["critical"]
model = { theta = 0.99, delta = 1e-5 }
initial = { x0 = 0.1 }
time = { end = 1e5, samples = 1e6 }
`)
  await lab.run()
  const shaded = page.getByText('Shaded: fast swings')
  await expect(shaded).toBeVisible()
  expect((await ranges(page)).y[1]).toBeCloseTo(0.11, 2)
  await withOptions(lab, async () => {
    await lab.fill('Horizontal from', '99980')
    await lab.fill('Horizontal to', '1e5')
  })
  await expect(shaded).toBeHidden()
  expect((await ranges(page)).y[1]).toBeCloseTo(0.11 / Math.E, 3)
})

test('the chain is played, paused and scrubbed, and watching changes no number', async ({ lab }) => {
  const page = await lab.startWith(quench('Watched'))
  await lab.menu('showChain')
  const time = page.getByRole('slider', { name: 'Time of the picture' })
  // A preview is shown whole, and a run is played.
  await expect(time).toHaveAttribute('aria-valuetext', 't = 50')
  await lab.run()
  await expect(time).not.toHaveValue('0')
  expect(await ink(page, SIMULATION, page.getByRole('img', { name: /^Walls on 256 bonds/ }))).toBeGreaterThan(
    1000,
  )

  const ball = page.getByRole('img', { name: /^The oscillator/ }).locator('circle')
  await time.press('Home')
  await expect(page.getByRole('region', { name: 'The chain' })).toContainText('x = 0.300')
  const start = await ball.getAttribute('cx')
  await lab.button('Play the picture').click()
  await expect(ball).not.toHaveAttribute('cx', start!)
  await time.press('End')
  await expect(time).toHaveAttribute('aria-valuetext', 't = 50')
  await expect(lab.button('Play the picture')).toBeVisible()

  const watched = readFileSync(await lab.export('exportCsv', 'watched.csv'), 'utf8')
  expect(watched).toBe(glauber('run', lab.path('experiment.toml'), '--csv'))
})
