import { describe, expect, it } from 'vitest'
import { newChart } from '../engine/experiment/charts'
import { parseExperiment } from '../engine/experiment/parse'
import { buildFigure } from './build'
import { layOut } from './draw/page'
import { figureToPdf } from './pdf'
import { figureToSvg } from './svg'

function figureOf(curve, title = 'Title', samples = 2001) {
  const experiment = parseExperiment({
    title,
    model: { theta: 0.5, delta: 0.1 },
    time: { end: 1000, samples },
  })
  const t = new Float64Array(samples).map((_, i) => (1000 * i) / (samples - 1))
  const series = [{ method: 'macroscopic', provenance: {}, state: 'complete', columns: { x: t.map(curve) } }]
  return buildFigure(newChart(), { experiment, points: [{ t, series }] })
}

const legendText = (page) => page.texts.find(({ glyphs }) => glyphs[0]?.text === 'Macroscopic')

describe('the page', () => {
  it.each([
    ['single', 86],
    ['wide', 129],
    ['double', 178],
  ])('at %s width is %d mm wide, and holds all of its text', (width, millimetres) => {
    const page = layOut(
      figureOf((t) => -1e-7 * t, 'A long title. '.repeat(70)),
      { width },
    )
    expect((page.width * 25.4) / 72).toBeCloseTo(millimetres, 9)
    for (const text of page.texts.filter(({ turned }) => !turned)) {
      expect(text.x).toBeGreaterThan(0)
      expect(text.x + text.width).toBeLessThan(page.width)
      expect(text.y).toBeLessThan(page.height)
    }
  })

  it('puts the legend where the data are not, or else below the axis', () => {
    const where = (curve) => {
      const page = layOut(figureOf(curve))
      const { x, y } = legendText(page)
      const [{ box }] = page.plots
      return [Math.floor((2 * (x - box.x)) / box.width), Math.floor((2 * (y - box.y)) / box.height)]
    }
    expect(where((t) => -t)).toEqual([1, 0])
    expect(where((t) => t)).toEqual([0, 0])
    expect(where(Math.sin)[1]).toBeGreaterThanOrEqual(2)
    expect(
      legendText(
        layOut(
          figureOf((t) => t),
          { heading: false },
        ),
      ),
    ).toBeDefined()
  })
})

describe('SVG', () => {
  it('keeps a title as text', () => {
    const svg = figureToSvg(figureOf(Math.sqrt, '</title><script>a&b</script>\u0000\ud800 "q"'))
    expect(svg).toContain(
      '<title>&#60;/title&#62;&#60;script&#62;a&#38;b&#60;/script&#62; &#34;q&#34;</title>',
    )
    expect(svg).not.toContain('<script')
  })

  it('is a small vector drawing of a million samples, with italic symbols', () => {
    const svg = figureToSvg(figureOf((t) => Math.sin(100 * t), 'Title', 1e6))
    expect(svg.length).toBeLessThan(200_000)
    expect(svg).not.toContain('<image')
    expect(svg).toMatch(/font-style="italic">x</)
  })
})

it('PDF is one vector page of the same size, with both fonts embedded', async () => {
  const figure = figureOf(Math.sqrt, 'θ − δ, C₁ (雪)')
  const pdf = Buffer.from(await figureToPdf(figure, { width: 'double' })).toString('latin1')
  expect(pdf).toMatch(/^%PDF-[^]*%%EOF\n$/)
  expect(pdf).toMatch(/\/MediaBox \[0 0 504\.56\d* /)
  expect(pdf).toContain('/Count 1\n')
  expect(pdf.match(/\/FontFile2/g)).toHaveLength(2)
  expect(pdf).not.toMatch(/Helvetica|\/Subtype \/Image/)
})
