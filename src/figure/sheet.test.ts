import { describe, expect, it } from 'vitest'
import { compute } from '../../test/support/compute'
import { chartsOf, newChart } from '../engine/experiment/charts'
import { GALLERY, galleryExperiments } from '../engine/gallery'
import { allPanels, renumbered } from '../engine/layout'
import { paperLayout } from '../engine/paper/layouts'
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

  it('gives a value one colour in all panels, and a colour one value', () => {
    const entries = [
      [0.1, 0.2],
      [0.3, 0.1],
    ].map((x0, i) => entry(`${i}`, { sweep: { x0 } }, [{}]))
    const marks = buildSheet({ panels: allPanels(entries) }, entries).panels.flatMap(
      ({ figure }) => figure.marks,
    )
    const distinct = (name) => new Set(marks.map(name)).size
    expect(distinct(({ style }) => style.colour.light)).toBe(3)
    expect(distinct(({ style, variant }) => style.colour.light + variant.label)).toBe(3)
  })

  it('names the panels of a legend entry that differs between them', () => {
    const page = pageOf([
      entry('a', {}, [{}, {}, {}, { curves: [{ curve: 'averaged', colour: '#123456' }] }]),
    ])
    expect(words(page)).toEqual(expect.arrayContaining(['Macroscopic', 'Averaged (a–c)', 'Averaged (d)']))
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
    const captions = buildSheet(layout, entries).panels.map(({ caption }) => caption)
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
