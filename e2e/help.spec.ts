import { expect, test } from './lab'
import { quench } from './samples'

test('F1 opens the part of the manual for what is in focus, and Escape goes back there', async ({ lab }) => {
  const page = await lab.startWith(quench('Helped'))
  const help = page.getByRole('article', { name: 'Help' })
  const view = page.getByRole('combobox', { name: 'View' })
  await view.selectOption({ label: 'Power spectrum' })
  for (const [control, heading] of [
    [lab.field('Temperature θ'), 'The process'],
    [page.getByRole('checkbox', { name: 'Averaged' }), 'Averaged'],
    [page.locator('#measure'), 'Say what to measure'],
    [view, 'Spectrum'],
    [page.getByRole('region', { name: 'Queue' }).getByRole('combobox'), 'The queue'],
  ] as const) {
    await control.press('F1')
    await expect(help.locator('.marked')).toHaveAccessibleName(heading)
    await expect(help.getByRole('heading', { name: heading, exact: true })).toBeInViewport()
    await page.keyboard.press('Escape')
    await expect(control).toBeFocused()
  }

  await lab.menu('newExperiment')
  await page.getByRole('dialog').getByRole('button', { name: 'Escape' }).press('F1')
  await expect(help.getByRole('heading', { name: 'Escape', exact: true })).toBeInViewport()
})

test('Help follows links, shows pictures and searches, and never leaves the window', async ({ lab }) => {
  const page = await lab.start()
  const address = page.url()
  const help = page.getByRole('article', { name: 'Help' })
  await lab.button('Help').click()
  await help.getByRole('link', { name: 'A first experiment' }).click()
  await help.getByRole('img').evaluate((picture: HTMLImageElement) => picture.decode())
  await help.getByRole('link', { name: 'Installing' }).click()
  await expect(help).toContainText('Node.js (https://nodejs.org)')
  await lab.button('Back').click()
  await expect(help.getByRole('heading', { name: 'A first experiment' })).toBeInViewport()

  await page.keyboard.press('F1')
  await page.keyboard.type('trend_baseline')
  await page.getByRole('button', { name: /^Experiments ▸/ }).click()
  await expect(help.getByRole('cell', { name: 'trend_baseline' })).toBeVisible()
  await page.getByRole('searchbox', { name: 'Search the manual' }).fill('libfuse')
  await page.keyboard.press('Enter')
  await expect(help.getByText('but not libfuse2')).toBeInViewport()
  expect(page.url()).toBe(address)
})
