import { expect, it, vi } from 'vitest'
import { Thumbnails } from './thumbnails'

const states = vi.hoisted(() => ['partial', 'complete'])
vi.mock('../runner/preview', () => ({
  Previewer: class {
    solve = async (experiment) => ({ experiment, points: [], state: states.shift() })
    close() {}
  },
}))

it('keeps a picture only if its preview finished', async () => {
  const thumbnails = new Thumbnails('')
  const cutShort = await thumbnails.of('escape')
  const whole = await thumbnails.of('escape')
  expect(whole).not.toBe(cutShort)
  expect(await thumbnails.of('escape')).toBe(whole)
})
