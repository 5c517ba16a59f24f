import { choose, legend, plot } from './charts-page'
import { expect, test } from './lab'

test('a warning is one line, whose button applies its remedy and can be undone', async ({ lab }) => {
  const page = await lab.startWith(`methods = ["stochastic"]
model = { delta = 0.2 }
initial = { x0 = 0.1 }
time = { end = 300, samples = 301 }
stochastic = { spins = 1e6, trajectories = 6, seed = 1 }
sweep = { theta = { from = 1.5, to = 3, count = 12 } }
charts = [{ view = "summary", summary = "rate", quantities = ["amplitude"], fit_from = 10, fit_to = 300 }]
`)
  await page.setViewportSize({ width: 1100, height: 700 })
  await lab.run()
  await expect(page.getByRole('combobox', { name: 'View' }).locator(':checked')).toHaveText('Decay rate')
  const details = page.getByRole('region', { name: 'Chart details' })
  const warnings = details.getByRole('list', { name: 'Warnings' }).getByRole('listitem')
  await expect(warnings).toHaveText([/lost in the noise/, /only 6 values/])
  for (const line of await warnings.all()) expect((await line.boundingBox())!.height).toBeLessThan(30)
  await expect(details.getByRole('row')).toHaveCount(1 + 12)
  expect((await plot(page).boundingBox())!.height).toBeGreaterThan(250)

  await lab.button('More below').click()
  await expect(details.getByRole('row').last()).toBeInViewport()

  await lab.button('Leave the window’s ends unset').click()
  await expect(warnings.filter({ hasText: 'lost in the noise' })).toHaveCount(0)
  await lab.expectStatus('complete')

  await lab.menu('showReport')
  await lab.button('Set Trajectories to 16').click()
  await expect(lab.field('Trajectories')).toHaveValue('16')
  await lab.expectStatus('stale')
  await lab.notices.getByRole('button', { name: 'Undo' }).click()
  await expect(lab.field('Trajectories')).toHaveValue('6')
  await lab.expectStatus('complete')
  await lab.menu('undo')
  await expect(lab.button('Leave the window’s ends unset')).toBeVisible()
})

test('an empty chart sets the experiment up, and Undo takes that back', async ({ lab }) => {
  const page = await lab.startWith('model = { theta = 0.8, delta = 0.5 }\ntime = { end = 20 }')
  await choose(page, 'View', 'Escape times')
  await expect(page.getByText('This needs an escape threshold.')).toBeVisible()
  await lab.button('Set it up').click()
  await expect(lab.button('Set it up')).toHaveCount(0)
  await lab.notices.getByRole('button', { name: 'Undo' }).click()
  await expect(lab.field('End t')).toHaveValue('20')
  await lab.button('Set it up').click()
  await expect(lab.button('Set it up')).toHaveCount(0)
  await lab.run()
  await expect(legend(page, 'Simulation')).toBeVisible()
})
