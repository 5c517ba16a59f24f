import { readFileSync } from 'node:fs'
import { crc32 } from 'node:zlib'
import { choose, legend, plot, withOptions } from './charts-page'
import { expect, test } from './lab'
import { glauber, quench } from './samples'

const EVERYTHING = `title = "Everything"
model = { theta = 0.5, delta = 0.2 }
initial = { x0 = 0.05 }
time = { end = 60, samples = 241 }
stochastic = { trajectories = 40, keep = 3, snapshots = 7, seed = 1 }
profile = { times = [20, 60], length = 8 }
escape = { threshold = 0.5 }
sweep = { spins = [50, 200, 800] }
`

test('every view draws, or says what it needs', async ({ lab }) => {
  const page = await lab.startWith(EVERYTHING)
  const details = page.getByRole('region', { name: 'Chart details' })
  // Too many for the preview to simulate.
  await lab.fill('Trajectories', '1e6')
  for (const [view, curve] of [
    ['Bifurcation diagram', 'Unstable'],
    ['Effective potential', 'θ = 0.5'],
    ['Equilibrium distribution', 'Exact, N = 50'],
  ]) {
    await choose(page, 'View', view)
    await expect(legend(page, curve)).toBeVisible()
  }
  await choose(page, 'View', 'Relative entropy')
  await expect(page.getByText('Run the experiment to see this chart.')).toBeVisible()

  await lab.fill('Trajectories', '40')
  await lab.run()
  await expect(details).toContainText('coarse-grained estimate')
  await expect(legend(page, 'Sampling floor')).toBeVisible()
  for (const [view, axes] of [
    ['Phase portrait', /v from .* against x/],
    ['Correlation profile', /Cₙ from .* against n/],
    ['Sweep summary', /Final x from .* against N/],
    ['Bifurcation diagram', /x from .* against θ/],
    ['Equilibrium distribution', /P\(x\) from 0 .* against x/],
    ['Escape time against N', /Median escape time .* against N .* log axis/],
    ['Escape times', /Share escaped/],
  ] as const) {
    await choose(page, 'View', view)
    await expect(plot(page)).toHaveAccessibleName(axes)
    await expect(page.getByRole('switch', { name: /^Simulation/ }).first()).toBeVisible()
  }
  await expect(details.getByRole('row')).toHaveText([
    /^Median escape timeSimulationMacroscopic/,
    ...[50, 200, 800].map((spins) => RegExp(`^N = ${spins}`)),
  ])

  await lab.button('Points').click()
  await lab.button('Only N = 800').click()
  await choose(page, 'View', 'Residuals')
  await expect(details.getByRole('row')).toHaveText([
    /Largest distance in x.*standard errors/,
    /^Macroscopic/,
  ])
  await withOptions(lab, () => choose(page, 'Reference', 'Macroscopic'))
  await expect(details.getByRole('row')).toHaveText([/Largest distance in x/, /^Simulation/])

  await choose(page, 'View', 'Time series')
  await withOptions(lab, async () => {
    await page.getByRole('checkbox', { name: 'Single trajectories' }).check()
    await page.getByRole('checkbox', { name: /^Rest position/ }).check()
    await choose(page, 'Error bars', 'Spread of trajectories')
    await choose(page, 'Fit', 'Exponential')
    await lab.fill('Window in t from', '20')
    await lab.fill('Window in t to', '2')
    await expect(page.getByRole('alert').getByText('The first must be below')).toBeVisible()
    await lab.fill('Window in t from', '1,5')
    await lab.fill('Window in t to', '9')
  })
  for (const name of ['Single trajectories', 'Rest position', 'Fit to macroscopic, t = 1.5 to 9'])
    await expect(legend(page, name)).toBeVisible()
  await expect(details.getByRole('row', { name: /^Macroscopic/ })).toContainText(/Instability.*1\.5 to 9/)
})

test('experiments are overlaid, and the figure is exported as the command line draws it', async ({ lab }) => {
  const page = await lab.startWith(quench('First'))
  await lab.run()
  await lab.menu('duplicate')
  await lab.fill('Temperature θ', '1.5')
  await lab.run()
  await withOptions(lab, () => page.getByRole('checkbox', { name: 'First', exact: true }).check())
  await expect(legend(page, 'Simulation, θ = 1.5')).toBeVisible()

  async function exported(format: string, width: string) {
    const path = await lab.choosePath(`figure.${format.toLowerCase()}`)
    await lab.button('Export figure').click()
    await choose(page, 'Width', width)
    await page.getByRole('checkbox', { name: 'Title above the axes' }).check()
    await lab.button(format).click()
    await expect(lab.notices).toContainText(`Wrote ${path}`)
    return readFileSync(path)
  }

  const svg = (await exported('SVG', 'One column, 86 mm')).toString()
  const parsed = await page.evaluate((text) => {
    const { documentElement } = new DOMParser().parseFromString(
      text.replace(/<style>.*/, ''),
      'image/svg+xml',
    )
    return [...documentElement.querySelectorAll('text')].map((label) => label.textContent)
  }, svg)
  expect(parsed).toEqual(expect.arrayContaining(['x', 't', 'Simulation, θ = 1.5']))
  expect(svg).toBe(glauber('export', await lab.save('both.glauber'), '--svg', '--heading', '-e', '3'))

  const pdf = (await exported('PDF', '1½ columns, 129 mm')).toString('latin1')
  expect(pdf).toMatch(/^%PDF-[^]*\/FontFile2[^]*%%EOF\n$/)
  expect(pdf).toContain('/MediaBox [0 0 365.66')

  const png = await exported('PNG', 'Two columns, 178 mm')
  const [pixels, perMetre] = [png.readUint32BE(16), png.readUint32BE(png.indexOf('pHYs') + 4)]
  expect(pixels).toBeGreaterThan(4000)
  expect(pixels / perMetre).toBeCloseTo(0.178, 3)
  expect(png.readUint32BE(50)).toBe(crc32(png.subarray(37, 50)))
})

test('the views of a driven run give its loop, its response and its free energy', async ({ lab }) => {
  const page = await lab.startWith(`model = { theta = 1.5, delta = 0.5, drive_amplitude = 0.02 }
initial = { equilibrium = "both" }
time = { end = 100, samples = 401 }
stochastic = { spins = 1e5, trajectories = 16, seed = 1 }
`)
  await lab.run()
  const details = page.getByRole('region', { name: 'Chart details' })
  for (const [view, curve, words] of [
    ['Hysteresis loop', 'Stable rest', 'anticlockwise'],
    ['Gain of the response', 'Linear response', 'Gain at the drive’s frequency'],
    ['Free energy', 'Jarzynski, doubtful', 'A few trajectories dominate'],
    ['Distribution of work', 'Exact ΔF', 'of 16'],
  ]) {
    await choose(page, 'View', view)
    await expect(legend(page, curve)).toBeVisible()
    await expect(details).toContainText(words)
  }
})

test('the spectrum and the switches are drawn beside their laws', async ({ lab }) => {
  const page = await lab.startWith(`methods = ["stochastic"]
model = { theta = 0.8, delta = 0.2 }
initial = { equilibrium = "both" }
time = { end = 4096, samples = 129 }
stochastic = { trajectories = 16, seed = 1 }
spectrum = { from = 0 }
switching = { threshold = 0.6 }
sweep = { spins = [40, 80, 1e4] }
`)
  const details = page.getByRole('region', { name: 'Chart details' })
  await lab.run()
  for (const [view, curve, words] of [
    ['Power spectrum', 'Linear noise', 'Quality factor'],
    ['Autocorrelation', 'Linear noise', 'too small'],
    ['Switching rate', 'No switch: 95% upper bound', 'below 4.6×10−5'],
  ]) {
    await choose(page, 'View', view)
    await expect(legend(page, curve)).toBeVisible()
    await expect(details).toContainText(words)
  }
})
