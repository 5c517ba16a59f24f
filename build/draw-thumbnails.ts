// Runs the gallery's examples, and draws a chart of each for its card.
import { mkdirSync, writeFileSync } from 'node:fs'
import { chartsOf } from '../src/engine/experiment/charts'
import { exampleExperiment, SHELVES } from '../src/engine/gallery'
import { buildFigure } from '../src/figure/build'
import { pathsOf } from '../src/figure/draw/paths'
import { pathAttributes, type Path } from '../src/figure/draw/pen'
import { rangesOf } from '../src/figure/draw/ranges'
import { scaleOf } from '../src/figure/draw/scale'
import { compute } from '../test/support/compute'

const FOLDER = 'src/renderer/start/thumbnails'
const [WIDTH, HEIGHT, MARGIN] = [280, 112, 5]

/** The chart to draw, from 0, where the first says little at this size. */
const CHARTS: Record<string, number> = { 'figure-3': 4 }

function element(path: Path): string {
  const runs = path.runs.map((run) => run.map((value) => Math.round(10 * value) / 10))
  const attributes = Object.entries(pathAttributes({ ...path, runs })).map(
    ([name, value]) => `${name}="${value}"`,
  )
  return `<path ${attributes.join(' ')}/>`
}

const wanted = process.argv.slice(2)
mkdirSync(FOLDER, { recursive: true })
for (const { id, files } of Object.values(SHELVES).flat()) {
  if (wanted.length > 0 && !wanted.includes(id)) continue
  const result = compute(exampleExperiment(files[0]))
  const figure = buildFigure(chartsOf(result.experiment)[CHARTS[id] ?? 0], result)
  const { x, y } = rangesOf(figure)
  const frame = {
    x: scaleOf(x, figure.x.log, MARGIN, WIDTH - MARGIN),
    y: scaleOf(y, figure.y.log, HEIGHT - MARGIN, MARGIN),
  }
  // Rules and schedules say nothing without their labels.
  const marks = figure.marks.filter((mark) => mark.kind === 'dots' || (mark.kind === 'line' && !mark.onRight))
  for (const theme of ['light', 'dark'] as const) {
    const paths = pathsOf(marks, frame, { theme, unit: 0.8, grain: 0.5 }).map(element).join('')
    const size = `width="${WIDTH}" height="${HEIGHT}" viewBox="0 0 ${WIDTH} ${HEIGHT}"`
    const svg = `<svg xmlns="http://www.w3.org/2000/svg" ${size} fill="none" stroke-linejoin="round">${paths}</svg>\n`
    writeFileSync(`${FOLDER}/${id}-${theme}.svg`, svg)
  }
  console.log(id)
}
