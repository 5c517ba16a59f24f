// `npm run screenshots`: the pictures in docs/images, taken of the real application.
import { expect, test } from './lab'

test('screenshots', async ({ lab }) => {
  const page = await lab.start()
  await page.setViewportSize({ width: 1360, height: 820 })
  const shoot = async (name: string) => {
    await page.mouse.move(0, 0)
    await page.screenshot({ path: `docs/images/${name}.png` })
  }
  const theme = async (name: string) => {
    if ((await page.locator('html').getAttribute('data-theme')) !== name) await lab.menu('toggleTheme')
    await expect(page.locator('html')).toHaveAttribute('data-theme', name)
  }

  await theme('light')
  await lab.run()
  for (const figure of [5, 7, 9]) {
    await lab.menu('showStart')
    await page
      .getByRole('article', { name: `Figure ${figure}` })
      .getByRole('button', { name: /^(Quick|Run)/ })
      .click()
    await lab.expectStatus('complete')
  }
  await expect(lab.jobs).toHaveCount(0)
  await lab.menu('showStart')
  await expect(page.getByRole('article', { name: 'Figure 1' })).toBeVisible()
  await page
    .locator('img')
    .evaluateAll((all) => Promise.all(all.map((one) => (one as HTMLImageElement).decode())))
  await shoot('gallery')

  await lab.save('Quenches.glauber')
  await lab.experiments.first().click()
  await lab.picture()
  await shoot('window')

  await theme('dark')
  await page.getByRole('tab', { name: 'Chain' }).click()
  await page.getByRole('tabpanel').getByRole('slider').fill('520')
  await page.getByRole('tabpanel').getByRole('slider').blur()
  await lab.picture()
  await shoot('chain')
})
