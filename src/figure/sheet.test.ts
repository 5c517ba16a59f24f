import { describe, expect, it } from 'vitest'
import { compute } from '../../test/support/compute'
import { chartsOf, newChart } from '../engine/experiment/charts'
import { GALLERY, galleryExperiments } from '../engine/gallery'
import { allPanels, renumbered } from '../engine/layout'
import { paperLayout } from '../engine/paper/layouts'
import { buildFigure } from './build'
import { layOut } from './draw/page'
import { buildSheet } from './sheet'

function entry(id, changes, charts) {
  const result = compute({
    methods: ['macroscopic', 'averaged'],
    model: { theta: 0.9, delta: 0.1 },
    initial: { x0: 0.3, r: 0.1 },
    time: { end: 30, samples: 121 },
    charts,
    ...changes,
  })
  return { id, experiment: result.experiment, result }
}

const pageOf = (entries, more = {}, options = {}) =>
  layOut(buildSheet({ panels: allPanels(entries), ...more }, entries), { heading: false, ...options })
const words = ({ texts }) => texts.map(({ glyphs }) => glyphs.map(({ text }) => text).join(''))
const times = (page, word) => words(page).filter((one) => one === word).length
const swept = entry(
  'a',
  { sweep: { delta: [0.1, 0.11, 0.12, 0.13, 0.14] } },
  [1, 2, 3, 4, 5].map((point) => ({ points: [point] })),
)

describe('a multi-panel figure', () => {
  it.each([1, 2, 3, 4])(
    'in %d columns has equal panels that neither overlap nor leave the page',
    (columns) => {
      const page = pageOf([swept, entry('b', {}, [{ quantities: ['amplitude'], log_y: true }])], { columns })
      const boxes = page.plots.map(({ box }) => box)
      boxes.forEach(({ x, y, width, height }, i) => {
        expect([width, height]).toEqual([
          expect.closeTo(boxes[0].width, 9),
          expect.closeTo(boxes[0].height, 9),
        ])
        expect([x, y]).toEqual([boxes[i % columns].x, boxes[i - (i % columns)].y])
        expect(x + width).toBeLessThan((i + 1) % columns && boxes[i + 1] ? boxes[i + 1].x : page.width)
        expect(y + height).toBeLessThan(boxes[i + columns]?.y ?? page.height)
      })
    },
  )

  it('letters its panels with what differs, and has one legend', () => {
    const page = pageOf([swept])
    expect(words(page).filter((word) => word.startsWith('('))).toEqual([
      '(a) δ = 0.1',
      '(b) δ = 0.11',
      '(c) δ = 0.12',
      '(d) δ = 0.13',
      '(e) δ = 0.14',
    ])
    expect([times(page, 'Macroscopic'), times(page, 'Averaged')]).toEqual([1, 1])
  })

  it('labels axes that agree once for each row and column', () => {
    const page = pageOf([swept], { columns: 2 })
    expect([times(page, 'x'), times(page, 't')]).toEqual([3, 2])
  })

  it.each([
    ['another quantity', {}, { quantities: ['c1'] }],
    ['a log axis', {}, { log_y: true }],
    ['a far larger range', { initial: { x0: 5 } }, {}],
    ['a range that was set', {}, { y_range: [0, 0.25] }],
  ])('does not share an axis with %s', (_, changes, chart) => {
    const page = pageOf([entry('a', {}, [{}]), entry('b', changes, [chart])])
    expect(page.texts.filter(({ turned }) => turned)).toHaveLength(2)
  })

  it('lets panels of different kinds keep their own colours and legends', () => {
    const entries = [
      entry('a', { sweep: { x0: [0.1, 0.2, 0.3] } }, [{}]),
      entry('b', {}, [{ quantities: ['c1', 'c2'] }]),
    ]
    const { panels } = buildSheet({ panels: allPanels(entries) }, entries)
    panels.forEach(({ figure }, i) =>
      expect(figure.legend).toEqual(buildFigure(entries[i].experiment.charts[0], entries[i].result).legend),
    )
    const page = pageOf(entries)
    const beside = (word) => page.texts[words(page).indexOf(word)].x > page.width / 2
    expect([beside('x0 = 0.3'), beside('Averaged, C2')]).toEqual([false, true])
  })

  it('shares no legend if an entry differs, and keeps each clear of the row below', () => {
    const curves = [{ curve: 'averaged', colour: '#123456' }]
    const full = { y_range: [0.28, 0.29], quantities: ['x', 'c1'] }
    const page = pageOf([
      entry('a', { model: { theta: 0.9, delta: 0.001 }, initial: { x0: 1 } }, [
        { ...full, curves },
        full,
        full,
        full,
      ]),
    ])
    const labels = page.texts.filter((_, i) => words(page)[i] === 'Averaged, C1')
    expect(labels).toHaveLength(4)
    labels.forEach(({ y }, i) => {
      expect(y).toBeGreaterThan(page.plots[i].box.y + page.plots[i].box.height)
      expect(y).toBeLessThan((page.plots[i + 2]?.box.y ?? page.height + 10) - 10)
    })
  })

  it('titles panels that differ in many parameters by their experiments, and lists those in the caption', () => {
    const other = { title: 'Hot', model: { theta: 2, delta: 0.3 }, initial: { x0: 0.7, r: 0.2 } }
    const page = pageOf([entry('a', { title: 'Cold' }, [{}]), entry('b', other, [{}])])
    expect(words(page).filter((word) => word.startsWith('('))).toEqual(['(a) Cold', '(b) Hot'])
    expect(page.caption).toContain('(b) θ = 2, δ = 0.3, x₀ = 0.7, r = 0.2.')
  })

  it('labels the axis of a panel that follows a right-hand axis', () => {
    const model = {
      theta: 1.2,
      delta: 0.5,
      force: [
        [0, 0],
        [30, 0.3],
      ],
    }
    const page = pageOf([entry('a', { methods: ['macroscopic'], model }, [{}, {}])])
    const turned = page.texts.filter((text) => text.turned).sort((a, b) => a.x - b.x)
    expect(words({ texts: turned })).toEqual(['x', 'f', 'x', 'f'])
  })

  it('marks just the panels whose results are stale or unfinished', () => {
    const sound = entry('a', {}, [{}])
    const stale = {
      ...sound,
      id: 'b',
      experiment: { ...sound.experiment, model: { theta: 0.5, delta: 0.1 } },
    }
    const unfinished = { ...sound, id: 'c', result: { ...sound.result, state: 'partial' } }
    const page = pageOf([sound, stale, unfinished])
    const marked = (word) =>
      page.plots.findIndex(({ box }) => box.x === page.texts[words(page).indexOf(word)].x)
    expect([marked('STALE RESULT'), marked('UNFINISHED RESULT')]).toEqual([1, 2])
    expect(words(pageOf([sound])).join()).not.toContain('RESULT')
  })

  it('refuses more columns than fit', () => {
    const mixed = entry(
      'a',
      {},
      ['x', 'v', 'c1', 'c2'].map((name) => ({ quantities: [name] })),
    )
    expect(() => pageOf([mixed], { columns: 4 }, { width: 'single' })).toThrow(/fewer columns/)
  })
})

it('a layout follows its charts when one is removed, and when that is undone', () => {
  const charts = ['time', 'phase', 'potential'].map((view) => newChart({ view }))
  const holding = (...indices) => [{ id: 'a', experiment: { charts: indices.map((i) => charts[i]) } }]
  const layout = (...numbers) => ({ panels: numbers.map((chart) => ({ experiment: 'a', chart })) })
  expect(renumbered(layout(3, 2, 1), holding(0, 1, 2), holding(0, 2))).toEqual(layout(2, 1))
  expect(renumbered(layout(2, 1), holding(0, 2), holding(0, 1, 2))).toEqual(layout(3, 1))
  expect(renumbered(layout(2), holding(0, 1), holding(0, 1, 2))).toEqual(layout(2))
  expect(renumbered(layout(2), holding(0, 1), [])).toEqual(layout(2))
  expect(renumbered(layout(2), holding(0, 1), holding(0))).toBeUndefined()
})

it('the nine figures have the panels of the paper', () => {
  const sheets = GALLERY.map((item) => {
    const entries = galleryExperiments(item, 'published').map((experiment, i) => ({ id: `${i}`, experiment }))
    const layout = paperLayout(item.figure, entries)
    const charts = layout.panels.map(
      ({ experiment, chart }) => chartsOf(entries[experiment].experiment)[chart - 1],
    )
    const captions = buildSheet(layout, entries).panels.map(({ title }) => title)
    return { captions, quantities: charts.map(({ quantities }) => quantities.join('+')).join() }
  })
  expect(sheets.map(({ captions }) => captions.length)).toEqual([7, 7, 8, 2, 1, 1, 2, 3, 3])
  expect(sheets[0].captions).toEqual([1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01].map((delta) => `δ = ${delta}`))
  expect(sheets[2].captions.map((caption) => parseFloat(caption.split('r = ')[1]))).toEqual([
    0.9, 0.5, 0.1, 0.01, 0.001, 0.001, 0, 0,
  ])
  expect(sheets[2].captions[5]).toContain('N = 10⁶')
  expect(sheets[2].captions[7]).toContain('δ = 0.05')
  expect(sheets.slice(4).map(({ quantities }) => quantities)).toEqual([
    'offset',
    'x+c1',
    'offset,amplitude',
    'x,amplitude,x',
    'x,amplitude,x',
  ])
})
