// The window's Help, which is made from the pages of docs/.
import katex from 'katex'
import { readdirSync, readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { readManual, renderPage } from '../build/manual.mts'
import { newChart, NUMBER_NAMES, VIEW_NAMES } from '../src/engine/experiment/charts'
import { listFields } from '../src/engine/experiment/inspect'
import { LAW_NAMES } from '../src/engine/laws/laws'
import { MEASURE_NAMES } from '../src/engine/model/measures'
import { METHOD_NAMES } from '../src/engine/model/methods'
import { pagesOf } from '../src/renderer/help/manual'
import {
  placeOfChart,
  placeOfField,
  placeOfLaw,
  placeOfMeasure,
  placeOfMethod,
} from '../src/renderer/help/places'
import { searchIn } from '../src/renderer/help/search'

const pages = pagesOf(readManual())
const sections = pages.flatMap((page) => page.sections)
const places = [...pages.map(({ file }) => file), ...sections.map(({ place }) => place)]
const missing = (wanted) => wanted.filter((place) => !places.includes(place))
const inHtml = (pattern) => sections.flatMap(({ html }) => html.match(pattern) ?? [])

it('has every page of the manual, and no heading twice on one', () => {
  const files = readdirSync('docs').filter((name) => name.endsWith('.md'))
  expect(pages.map(({ file }) => file).sort()).toEqual(files.sort())
  expect(places.filter((place, i) => places.indexOf(place) !== i)).toEqual([])
})

it('has a heading for every law, method, measure, field and chart', () => {
  const charts = [
    ...VIEW_NAMES.map((view) => ({ view })),
    ...NUMBER_NAMES.map((summary) => ({ view: 'summary', summary })),
    { fit: 'linear' },
    { quantities: ['binder'] },
  ]
  const fields = listFields().filter(({ key }) => !['title', 'notes', 'schedules', 'planned'].includes(key))
  const wanted = [
    ...LAW_NAMES.map(placeOfLaw),
    ...METHOD_NAMES.map(placeOfMethod),
    ...MEASURE_NAMES.map(placeOfMeasure),
    ...fields.map(({ key }) => placeOfField(key)),
    ...charts.map((chart) => placeOfChart(newChart(chart))),
  ]
  expect(missing(wanted)).toEqual([])
})

it('has a heading for every place that a component names', () => {
  const named = readdirSync('src/renderer', { recursive: true })
    .filter((file) => file.endsWith('.vue'))
    .flatMap((file) => readFileSync(`src/renderer/${file}`, 'utf8').match(/[\w-]+\.md(#[\w-]+)?/g) ?? [])
  expect(named).toContain('window.md#the-queue')
  expect(missing(named)).toEqual([])
})

it('links only within itself', () => {
  const links = inHtml(/(?<=href=")[^"]*/g)
  expect(links.length).toBeGreaterThan(50)
  expect(missing(links)).toEqual([])
})

it('has an equation for every law, and only mathematics that KaTeX can draw', () => {
  for (const law of LAW_NAMES)
    expect(sections.find(({ place }) => place === placeOfLaw(law)).html, law).toContain('math display')
  for (const span of inHtml(/<span class="math.*?<\/span>/gs)) {
    const tex = span.replace(/<.*?>/g, '').replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
    katex.renderToString(tex, { displayMode: span.includes('math display'), strict: 'error' })
  }
})

it('reads mathematics, code and links as GitHub does', () => {
  const source =
    '# A\n$a_1 < b_1$ `$HOME$` [b](#b) [web](https://example.org) [code](../src/a.ts)\n\n$$\nx\n$$'
  expect(renderPage('a.md', source).sections[0].html).toBe(
    '<h1>A</h1>\n<p><span class="math">a_1 &#60; b_1</span> <code>$HOME$</code> <a href="a.md#b">b</a> ' +
      'web <span class="hint">(https://example.org)</span> code</p>\n<p><span class="math display">\nx\n</span></p>\n',
  )
})

it('finds a section by its heading, a key, the start of a word or a misspelt one', () => {
  const search = searchIn(pages)
  const found = (query) => search(query).map(({ place }) => place)
  expect(found('queue')[0]).toBe('window.md#the-queue')
  expect(found('earlier_trajectories')).toContain('experiments.md#stochastic')
  expect(found('hyster')[0]).toBe('measurements.md#hysteresis')
  expect(found('histeresis')[0]).toBe('measurements.md#hysteresis')
  expect(search('power cut').find(({ title }) => title === 'Recovery').excerpt).toContain('cut')
  for (const query of ['zzzzzz', '(*[\\', '']) expect(found(query)).toEqual([])
})
