import type { Page } from '@playwright/test'
import { expect, test } from './lab'

/** The visible controls that a screen reader could not name. */
async function unnamed(page: Page): Promise<string[]> {
  const lines = (await page.locator('body').ariaSnapshot()).split('\n')
  return lines.filter((line) =>
    /- (button|textbox|slider|combobox|checkbox|radio|tab|listbox)( \[|:|$)/.test(line),
  )
}

/** The controls that stick out of the window sideways, and whether the page itself would scroll. */
function overflow(page: Page) {
  return page.evaluate(() => {
    const outside = [...document.querySelectorAll('button, input, select, canvas')].filter((control) => {
      const { left, right } = control.getBoundingClientRect()
      return left < 0 || right > innerWidth
    })
    const { scrollWidth, scrollHeight } = document.querySelector('#app')!
    return {
      outside: outside.map((one) => one.outerHTML),
      scrolls: scrollWidth > innerWidth || scrollHeight > innerHeight,
    }
  })
}

test('the keyboard alone makes, edits, runs and saves an experiment, and every control has a name', async ({
  lab,
}) => {
  const page = await lab.start()
  const { keyboard } = page
  await keyboard.press('ControlOrMeta+n')
  await lab.button('Time course').press('Enter')
  await expect(lab.field('Title')).toHaveValue('Untitled experiment')
  await keyboard.press('F2')
  await expect(lab.field('Title')).toBeFocused()
  await keyboard.type('By keyboard')
  const slider = page.getByRole('slider', { name: 'Temperature θ' })
  for (let tabs = 0; tabs < 10 && !(await slider.evaluate((one) => one === document.activeElement)); tabs++) {
    await keyboard.press('Tab')
  }
  await keyboard.press('ArrowRight')
  await expect(lab.field('Temperature θ')).toHaveValue('0.905')
  await keyboard.press('Tab')
  await keyboard.type('0.8')
  await keyboard.press('ControlOrMeta+Enter')
  await expect(lab.experiments.last()).toHaveText(/By keyboard\s*Done/)

  await keyboard.press('ControlOrMeta+3')
  await expect(page.getByRole('region', { name: 'Methods paragraph' })).toContainText('θ = 0.8 ')
  await page.getByRole('tab', { name: 'Report' }).press('Home')
  await expect(page.getByRole('tab', { name: 'Charts' })).toBeFocused()
  await lab.button('More').press('Enter')
  await keyboard.press('ArrowUp')
  await expect(page.getByRole('menuitem', { name: 'Delete Experiment' })).toBeFocused()
  await keyboard.press('Escape')
  await expect(lab.button('More')).toBeFocused()
  await lab.choosePath('keys')
  await keyboard.press('ControlOrMeta+s')
  await expect(page.getByTitle(lab.path('keys.glauber'))).toContainText('Saved')

  await page.getByLabel('Expert settings').press('Space')
  await lab.button('Cycle').press('Enter')
  await page.getByLabel('Sweep a parameter').selectOption('delta')
  await page.getByLabel('Vary a parameter by case').selectOption('r')
  expect(await unnamed(page)).toEqual([])
  await keyboard.press('ControlOrMeta+PageUp')
  await expect(lab.field('Title')).toHaveValue(/Figure 6/)
  await keyboard.press('ControlOrMeta+g')
  await expect(page.getByRole('heading', { name: 'Glauber Lab' })).toBeVisible()
  expect(await unnamed(page)).toEqual([])

  await keyboard.press('ControlOrMeta+1')
  await lab.field('Temperature θ').press('F1')
  await expect(page.locator('.katex-display').first()).toContainText('σ')
  await expect
    .poll(() =>
      page.evaluate(() =>
        [...document.fonts].some(({ family, status }) => family === 'KaTeX_Math' && status === 'loaded'),
      ),
    )
    .toBe(true)
})

test('arrows only browse the parameters to sweep, and the chart is two keys away', async ({ lab }) => {
  const page = await lab.start()
  const { keyboard } = page
  const view = page.getByRole('combobox', { name: 'View' })
  await keyboard.press('Tab')
  await keyboard.press('Enter')
  await expect(view).toBeFocused()
  await keyboard.press('F6')
  await expect(page.getByRole('form').locator(':focus')).toHaveCount(1)
  await keyboard.press('F6')
  await expect(view).toBeFocused()

  const sweeps = page.getByRole('group', { name: /^Sweep of/ })
  await page.getByLabel('Sweep a parameter').focus()
  // On macOS an arrow opens the list instead.
  for (const key of process.platform === 'darwin' ? ['S'] : ['ArrowDown', 'ArrowDown'])
    await keyboard.press(key)
  await expect(lab.button('Add')).toBeVisible()
  await expect(sweeps).toHaveCount(0)
  await keyboard.press('Enter')
  await expect(sweeps).toHaveText([/Spin rate δ/])
})

test('the layout holds from 1100 × 540 to 4K, and the size and the theme are remembered', async ({ lab }) => {
  const page = await lab.start()
  for (const [width, height, share] of [
    [3840, 2160, 1 / 2],
    [1100, 700, 1 / 2],
    [1100, 540, 1 / 3],
  ]) {
    await page.setViewportSize({ width, height })
    for (const place of ['showStart', 'showHelp', 'showCharts']) {
      await lab.menu(place)
      await expect(page.getByRole(place === 'showCharts' ? 'form' : 'article').first()).toBeVisible()
      await expect.poll(() => overflow(page)).toEqual({ outside: [], scrolls: false })
    }
    await expect
      .poll(async () => (await page.locator('canvas').first().boundingBox())?.height)
      .toBeGreaterThan(height * share)
  }

  const ground = () => lab.page.evaluate(() => getComputedStyle(document.body).backgroundColor)
  const before = await ground()
  await page.getByRole('button', { name: /(Dark|Light) theme/ }).click()
  await expect.poll(ground).not.toBe(before)
  const chosen = await ground()
  const room = await lab.app.evaluate(({ screen }) => screen.getPrimaryDisplay().workAreaSize)
  const [width, height] = [Math.min(1180, room.width), Math.min(620, room.height)]
  await lab.resize(width, height)
  const size = () => lab.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getSize())
  await expect.poll(size).toEqual([width, height])
  await lab.quit()
  await lab.start()
  expect([await size(), await ground()]).toEqual([[width, height], chosen])
})
