import { chartsOf, newChart, type Chart } from '../engine/experiment/charts'
import type { Experiment } from '../engine/experiment/schema'
import { combinations } from '../engine/experiment/sweep'
import { buildFigure } from '../figure/build'
import { pathsOf } from '../figure/draw/paths'
import { rangesOf } from '../figure/draw/ranges'
import { scaleOf } from '../figure/draw/scale'
import { exampleExperiment } from '../engine/gallery'
import { THUMBNAIL, type Thumbnail } from '../ipc/views'
import { Previewer } from '../runner/preview'

/** For examples whose first chart says little at this size, or without its simulation. */
const BETTER_CHARTS: Record<string, Chart | undefined> = {
  'figure-3': newChart({ points: [5] }),
  escape: newChart({ points: [1] }),
}

/** An example cut down to one chart, and to the sweep points that it shows. */
function cutDown(file: string): Experiment {
  const experiment = exampleExperiment(file, 'quick')
  const { points, ...chart } = BETTER_CHARTS[file] ?? chartsOf(experiment)[0]
  if (!points) return experiment
  const cases = combinations(experiment).filter((_, index) => points.includes(index + 1))
  return { ...experiment, sweep: undefined, cases, charts: [chart] }
}

/** The gallery's pictures: each example's deterministic curves, computed when first wanted, one at a time. */
export class Thumbnails {
  private readonly drawn = new Map<string, Promise<Thumbnail>>()
  private last: Promise<unknown> = Promise.resolve()
  private previewer?: Previewer

  constructor(private readonly workerFile: string) {}

  of(file: string): Promise<Thumbnail> {
    const known = this.drawn.get(file)
    if (known) return known
    const drawing = this.last.then(() => this.draw(file))
    // The thread is freed when no other picture is waiting for it.
    const finished: Promise<void> = drawing
      .catch(() => {})
      .then(() => (this.last === finished ? this.close() : undefined))
    this.last = finished
    this.drawn.set(file, drawing)
    return drawing
  }

  async close(): Promise<void> {
    const { previewer } = this
    this.previewer = undefined
    await previewer?.close()
  }

  private async draw(file: string): Promise<Thumbnail> {
    const experiment = cutDown(file)
    const result = await (this.previewer ??= new Previewer(this.workerFile)).solve(experiment)
    // A busy machine can run into the preview's time limit. The picture is then drawn again when next wanted.
    if (!result || result.state === 'partial') this.drawn.delete(file)
    const figure = buildFigure(chartsOf(experiment)[0], result ?? { experiment, points: [] })
    const { x, y } = rangesOf(figure)
    const frame = {
      x: scaleOf(x, figure.x.log, 0, THUMBNAIL.width),
      y: scaleOf(y, figure.y.log, THUMBNAIL.height, 0),
    }
    const paths = (theme: keyof Thumbnail) => pathsOf(figure.marks, frame, { theme, unit: 0.7, grain: 0.5 })
    return { light: paths('light'), dark: paths('dark') }
  }
}
