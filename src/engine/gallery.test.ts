import { readdirSync, readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { parseExperiment } from './experiment/parse'
import { expandPoints } from './experiment/point'
import { EXAMPLES, GALLERY, exampleExperiment, galleryExperiments, searchShelves } from './gallery'
import { planOf } from './stochastic/plan'

const files = [...GALLERY, ...EXAMPLES].flatMap((item) => item.files)

const updates = (experiments) =>
  experiments
    .filter((experiment) => experiment.methods.includes('stochastic'))
    .flatMap((one) => expandPoints(one))
    .reduce((sum, point) => sum + point.spins * point.trajectories * point.delta * point.end, 0)

describe('the gallery', () => {
  it('lists every file of examples/', () => {
    expect(files.map((file) => `${file}.toml`).sort()).toEqual(readdirSync('examples').sort())
  })

  it.each(files)('%s has charts, two sentences and a seed, and is valid at the quick size', (file) => {
    const experiment = parseExperiment(exampleExperiment(file, 'quick'))
    expect(experiment.charts ?? experiment.measure).toBeDefined()
    expect(experiment.notes.split('\n')[0].match(/\.( |$)/g)).toHaveLength(2)
    if (experiment.methods.includes('stochastic')) expect(experiment.stochastic.seed).toBeDefined()
  })

  it.each([...GALLERY, ...EXAMPLES])(
    'has a picture of $id in each theme, from npm run thumbnails',
    ({ id }) => {
      for (const theme of ['light', 'dark'])
        expect(readFileSync(`src/renderer/start/thumbnails/${id}-${theme}.svg`, 'utf8')).toContain('<path')
    },
  )

  it('is searched by all the words, in titles, shelves and notes, and by a figure’s number', () => {
    const found = (query) => searchShelves(query).flatMap(([, items]) => items.map(({ id }) => id))
    expect(found(' ')).toHaveLength(GALLERY.length + EXAMPLES.length)
    expect(["binder's", 'KIBBLE-zurek delay', 'figure 7', 'drives jarz', 'zebra'].map(found)).toEqual([
      ['binder'],
      ['cooling'],
      ['figure-7'],
      ['jarzynski'],
      [],
    ])
  })

  it('simulates every figure with modes, unless real spins are asked for', () => {
    const algorithms = (algorithm) =>
      GALLERY.flatMap((item) => galleryExperiments(item, 'published', algorithm))
        .filter((experiment) => experiment.methods.includes('stochastic'))
        .flatMap((one) => expandPoints(one))
        .map((point) => planOf(point).algorithm)
    expect([...new Set(algorithms()), ...new Set(algorithms('split'))]).toEqual(['modes', 'split'])
  })

  it('has the paper’s 7.6e11 updates at published size, and a fiftieth at the quick size', () => {
    const total = (size) => updates(GALLERY.flatMap((item) => galleryExperiments(item, size)))
    expect(total('published') / 7.6e11).toBeCloseTo(1, 1)
    expect(total('quick')).toBeLessThan(total('published') / 50)
  })
})
