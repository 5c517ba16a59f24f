import { expect, test } from './lab'

const ANSWERS = {
  Damping: 'Rate',
  Response: 'Gain',
  Spectrum: 'Quality factor',
  Fluctuations: 'Binder’s cumulant',
  Hysteresis: 'Area of the last loop',
  Escape: 'Median escape time',
  Switching: 'positive well',
}

test('three steps lead to each of the seven measurements, with its answer under the chart', async ({
  lab,
}) => {
  test.slow()
  const page = await lab.start()
  for (const [name, answer] of Object.entries(ANSWERS)) {
    await lab.menu('newExperiment')
    await page.getByRole('dialog').getByRole('button', { name }).click()
    await expect(lab.experiments.last()).toContainText(name)
    await lab.run()
    await expect(page.getByRole('table').first()).toContainText(new RegExp(`${answer}[^]*±`))
  }
})

test('a typed value wins over a grey one, and a question with no answer is said to have none', async ({
  lab,
}) => {
  const page = await lab.startWith('measure = "escape"\nmodel = { theta = 0.8, delta = 0.5 }')
  const [end, count] = [lab.field('End t'), lab.field('Trajectories')]
  await expect(end).toHaveValue('')
  const chosen = Number(await end.getAttribute('placeholder'))
  await lab.fill('Spin rate δ', '0.05')
  await expect.poll(async () => Number(await end.getAttribute('placeholder'))).toBeGreaterThan(5 * chosen)
  await lab.fill('Trajectories', '100')
  await lab.run()
  await expect(lab.state).toContainText('100 trajectories')

  await lab.fill('Temperature θ', '1.2')
  await expect(page.getByRole('alert')).toContainText('only one well')
  await lab.fill('Temperature θ', '0.5')
  await lab.fill('Spin rate δ', '0.01')
  await page.getByRole('combobox', { name: 'Measure' }).selectOption('Spectrum')
  await page
    .getByRole('note')
    .getByRole('button', { name: /^Set Trajectories/ })
    .click()
  await expect(count).toHaveValue(/^\d+$/)
  await expect(page.getByRole('note')).toHaveCount(0)
})
