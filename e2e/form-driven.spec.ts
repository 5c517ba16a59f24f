import { readFileSync } from 'node:fs'
import { parse } from 'smol-toml'
import { expect, test, type Lab } from './lab'
import { glauber, quench } from './samples'

const fold = (lab: Lab) => lab.page.getByRole('button', { name: 'Force, drive, equilibrium start' })
const group = (lab: Lab, name: string) => lab.page.getByRole('group', { name, exact: true })
const exported = async (lab: Lab, name: string) =>
  parse(readFileSync(await lab.export('exportToml', name), 'utf8'))

test('a force, a drive and a start in equilibrium are set in the form, and the command repeats the run', async ({
  lab,
}) => {
  const page = await lab.startWith(quench('Pushed'))
  await expect(lab.field('Force f')).toBeHidden()
  await expect(lab.field('Stretch')).toBeHidden()
  await fold(lab).click()

  const before = await lab.picture()
  await page.getByRole('slider', { name: 'Force f' }).fill('0.2')
  await expect(lab.field('Force f')).toHaveValue('0.2')
  await expect.poll(() => lab.picture()).not.toBe(before)
  await group(lab, 'Schedules for f').getByRole('button', { name: 'Loop' }).click()
  await lab.fill('f of point 2', '-0,3')
  await lab.fill('Stretch', '2')
  await page.getByLabel('Equilibrium start', { exact: true }).selectOption('positive')
  await expect(page.getByRole('region', { name: 'Initial state' })).toContainText(
    'set by the equilibrium start',
  )
  await lab.fill('Kick v₀', '0.05')
  await page.getByLabel('Sweep a parameter').selectOption('drive_frequency')
  await lab.fill('count', '2')

  await lab.run()
  const { model, initial, time, sweep } = await exported(lab, 'pushed.toml')
  expect({ model, time, sweep }).toMatchObject({
    model: {
      force: [
        [0, 0.2],
        [25, -0.3],
        [50, 0.2],
      ],
      drive_amplitude: 0.01,
    },
    time: { end: 50, stretch: 2 },
    sweep: { drive_frequency: { from: 0.5, to: 1.5, count: 2 } },
  })
  expect({ ...(initial as object) }).toEqual({ x0: 0, v0: 0.05, equilibrium: 'positive' })
  const csv = readFileSync(await lab.export('exportCsv', 'pushed.csv'), 'utf8')
  expect(glauber('run', lab.path('pushed.toml'), '--csv')).toBe(csv)

  await page.getByRole('tab', { name: 'Chain' }).click()
  await page.getByRole('slider', { name: 'Time of the picture' }).press('Home')
  await expect(page.getByRole('img', { name: /effective potential/ })).toContainText('f = 0.2')
})

test('settings that clash say so, and each case keeps a schedule of its own', async ({ lab }) => {
  const page = await lab.startWith(`
    methods = ["macroscopic"]
    model = { theta = 0.8, delta = 0.5 }
    time = { end = 20 }
    cases = [{ force = [[0, 0], [20, 0.4]] }, { force = 0.1 }]`)
  await expect(fold(lab)).toHaveAttribute('aria-expanded', 'true')
  const clamped = page.getByRole('checkbox', { name: 'Clamped' })
  await clamped.check()
  await expect(clamped).toHaveAccessibleDescription(/Force f is set, but Clamped holds the oscillator still/)
  await expect(lab.button('Run')).toBeDisabled()
  await clamped.uncheck()
  await page.getByLabel('Critical', { exact: true }).check()
  await expect(page.getByRole('region', { name: 'Methods' })).toContainText('Critical does not support it')
  await page.getByLabel('Critical', { exact: true }).uncheck()

  await lab.button('Give case 2 a schedule of f').click()
  await group(lab, 'Schedules for f in case 2').getByRole('button', { name: 'Step' }).click()
  await lab.button('Schedule of f in case 1').click()
  await lab.fill('t of point 2', '10')
  await page.getByLabel('Add a column').selectOption('x0')
  await lab.fill('x₀ of case 2', '0.5')
  await lab.run()
  expect((await exported(lab, 'cases.toml')).cases).toMatchObject([
    {
      force: [
        [0, 0],
        [10, 0.4],
      ],
      x0: 0,
    },
    {
      force: [
        [0, 0],
        [5, 0],
        [5, 0.1],
      ],
      x0: 0.5,
    },
  ])
})

test('a closed form in a chart’s options leads to its equation in Help', async ({ lab }) => {
  const page = await lab.startWith(quench('Helped'))
  await lab.button('Options').click()
  await page.getByTitle('Rest position in Help').click()
  await expect(page.getByRole('region', { name: 'Rest position' }).locator('.katex-display')).toBeInViewport()
})

test('a formula is typed in place of a number, sketched, run, and fitted across a sweep', async ({ lab }) => {
  const page = await lab.startWith(`
    methods = ["macroscopic"]
    model = { theta = 0.8, delta = 1, clamped = true }
    initial = { x0 = 1 }
    time = { end = 1, samples = 3 }
    sweep = { stretch = [1e3, 1e4, 1e5] }
    charts = [{ view = "summary", quantities = ["walls"] }]`)
  const theta = lab.field('Temperature θ')
  await theta.clear()
  await theta.pressSequentially('2/atanh(t/T)')
  await expect(page.getByRole('region', { name: 'Model' })).toContainText('character 11. “T” has no value')
  await lab.fill('Temperature θ', '2/atanh(t)')
  await expect(theta).toHaveAttribute('aria-invalid', 'false')
  await expect(page.getByRole('img', { name: /θ against t/ })).toBeVisible()

  await lab.run()
  await lab.button('Options').click()
  await page.getByLabel('Trend').selectOption('power-law')
  await expect(page.getByRole('table').filter({ hasText: 'Exponent' })).toContainText('−0.25')
  await page.keyboard.press('Escape')
  await lab.button('Constant').click()
  await expect(page.getByRole('slider', { name: 'Temperature θ' })).toBeVisible()
})
