import type { Page } from '@playwright/test'
import type { Lab } from './lab'

export const SIMULATION = '#0072b2'
/** The simulation's symbols for the first of several quantities. */
export const FIRST_VARIANT = '#0a175b'
export const MACROSCOPIC = '#dd2211'

export const plot = (page: Page) => page.getByRole('img', { name: /^Chart of/ })
export const legend = (page: Page, name: string) => page.getByRole('switch', { name, exact: true })
export const tabs = (page: Page) => page.getByRole('tablist', { name: 'Charts' }).getByRole('tab')
export const choose = (page: Page, name: string, label: string) =>
  page.getByRole('combobox', { name, exact: true }).selectOption({ label })

/** The ends of the axes, from the chart's description. */
export async function ranges(page: Page) {
  const text = (await plot(page).getAttribute('aria-label'))!.replaceAll('−', '-')
  const [y, x] = [...text.matchAll(/from (\S+) to (\S+)/g)].map(([, low, high]) => [
    Number(low),
    Number(high),
  ])
  return { x, y, width: x[1] - x[0] }
}

/** How many pixels of a canvas are close to a colour. */
export function ink(page: Page, colour: string, canvas = plot(page)) {
  return canvas.evaluate((element: HTMLCanvasElement, hex) => {
    const wanted = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16))
    const { data } = element.getContext('2d')!.getImageData(0, 0, element.width, element.height)
    let count = 0
    for (let i = 0; i < data.length; i += 4) {
      if (data[i + 3] > 128 && wanted.every((value, k) => Math.abs(data[i + k] - value) < 12)) count++
    }
    return count
  }, colour)
}

export async function withOptions(lab: Lab, edit: () => Promise<void>) {
  await lab.button('Options').click()
  await edit()
  await lab.page.keyboard.press('Escape')
}
