import { readFileSync } from 'node:fs'
import { choose, ink, legend, plot, ranges, tabs } from './charts-page'
import { expect, test } from './lab'
import { glauber } from './samples'

const SWEEP = `title = "Sweep"
methods = ["macroscopic"]
model = { theta = 0.37 }
initial = { x0 = 0.25, r = 0.2 }
time = { end = 100, samples = 401 }
sweep = { delta = [0.1, 0.2, 0.5] }
charts = [{ points = [1] }, { points = [2] }, { points = [3] }, { view = "phase", points = [1] }]
`

test('charts are laid out as one figure, which is saved, and drawn alike by the command', async ({ lab }) => {
  let page = await lab.startWith(SWEEP)
  await lab.run()
  const panels = () => page.getByRole('list', { name: 'Panels' }).getByRole('listitem')
  await lab.menu('exportPanels')
  await expect(panels()).toHaveCount(4)
  await expect(page.getByRole('img', { name: 'Preview of the figure' })).toBeVisible()
  await lab.button('Remove δ = 0.1').click()
  await lab.button('Move δ = 0.5 up').click()
  await choose(page, 'Panels in a row', 'Panels in a row: 2')
  const svg = await lab.choosePath('panels.svg')
  await lab.button('SVG…').click()
  await expect(lab.notices).toContainText(`Wrote ${svg}`)

  // The panels keep their charts when an earlier chart goes.
  await lab.button('Remove this chart').click()
  await expect(tabs(page)).toHaveCount(3)
  const path = await lab.save('panels.glauber')
  expect(glauber('export', path, '--svg', '--panels')).toBe(readFileSync(svg, 'utf8'))

  await lab.quit()
  page = await lab.start(path)
  await lab.menu('exportPanels')
  await expect(panels()).toHaveText([/\(a\)δ = 0.5/, /\(b\)δ = 0.2/, /\(c\)Phase/])
  await choose(page, 'Add a panel', 'Residuals')
  await lab.button('Keep layout').click()
  await expect(page.getByTestId('saved')).not.toHaveText('Saved')
})

test('a curve is restyled, kept in view by +, and pointed to when it is out of range', async ({ lab }) => {
  const page = await lab.startWith(SWEEP)
  await lab.run()
  await lab.button('Curves').click()
  await page.getByLabel('Colour of Macroscopic').fill('#008080')
  await choose(page, 'Line of Macroscopic', 'Dashed')
  await lab.fill('Label of Macroscopic', 'Theory')
  await page.keyboard.press('Escape')
  await expect(legend(page, 'Theory')).toBeVisible()
  await expect.poll(() => ink(page, '#008080')).toBeGreaterThan(100)

  for (const [tab, colour] of [
    [0, '#008080'],
    [3, '#dd2211'],
  ] as const) {
    await tabs(page).nth(tab).click()
    const { width } = await ranges(page)
    for (let press = 0; press < 12; press++) await plot(page).press('+')
    await expect(lab.button('Reset zoom')).toBeEnabled()
    expect((await ranges(page)).width).toBeLessThan(width / 20)
    await expect.poll(() => ink(page, colour)).toBeGreaterThan(100)
  }
  await expect(page.getByText('Arrowheads point to data beyond the axes')).toBeVisible()

  await lab.button('Curves').click()
  await lab.fill('Label of Macroscopic', '雪')
  await lab.export('exportPdf', 'snow.pdf')
  await expect(lab.notices).toContainText('cannot show 雪')
})

test('an export has its caption beside it, and warns', async ({ lab }) => {
  const page = await lab.startWith(`model = { theta = 0.9, delta = 0.1 }
time = { end = 20 }
stochastic = { spins = 100, trajectories = 3, seed = 1 }
`)
  await lab.run()
  await lab.button('Export figure').click()
  await expect(page.getByRole('textbox', { name: 'Caption' })).toHaveValue(/N = 100.*only 3 values/)
  await lab.button('Copy caption').click()
  await expect(lab.notices).toContainText('Copied the caption')
  await page.keyboard.press('Escape')
  await lab.export('exportSvg', 'fresh.svg')
  await expect(lab.notices).toContainText('only 3 values')
})
