import { Chart, LinearScale, LogarithmicScale, ScatterController, type Plugin, type Scale } from 'chart.js'
import zoom from 'chartjs-plugin-zoom'
import { pathsOf } from '../../figure/draw/paths'
import { rangesOf } from '../../figure/draw/ranges'
import { scaleOf, type Frame } from '../../figure/draw/scale'
import { ticksOf } from '../../figure/draw/ticks'
import type { Axis, Figure, Interval } from '../../figure/figure'
import type { Appearance } from './appearance'
import { paintPaths } from './paint'

Chart.register(ScatterController, LinearScale, LogarithmicScale)

export type Ranges = Partial<Record<'x' | 'y', Interval>>

/** The size of a rem at which a style's widths are pixels. */
const BASE_REM = 13
/** How long after its last movement a zoom or pan counts as over, in milliseconds. */
const SETTLE = 200

/**
 * A figure on a canvas. Chart.js lays out the axes and follows the mouse. The curves are painted by the
 * code that draws the exports, since datasets would cost an object for every point at every update.
 */
export class Plot {
  private readonly chart: Chart<'scatter'>
  /** The ranges of a gesture that is not over. A live update must not snap them back. */
  private moving?: Ranges
  private settling?: ReturnType<typeof setTimeout>
  private fitted: Required<Ranges> = { x: [0, 1], y: [0, 1] }

  constructor(
    canvas: HTMLCanvasElement,
    private figure: Figure,
    private appearance: Appearance,
    private readonly listener: { drawn(frame: Frame, envelope: boolean): void; moved(ranges: Ranges): void },
  ) {
    const marks: Plugin<'scatter'> = { id: 'marks', afterDatasetsDraw: (chart) => this.paint(chart) }
    const moved = () => this.move(this.rangesNow())
    this.chart = new Chart(canvas, {
      type: 'scatter',
      data: { datasets: [] },
      plugins: [marks, zoom],
      options: {
        animation: false,
        maintainAspectRatio: false,
        events: [],
        layout: { padding: { top: 6, right: 8 } },
        plugins: {
          zoom: {
            pan: { enabled: true, scaleMode: 'xy', threshold: 3, onPan: moved },
            zoom: {
              scaleMode: 'xy',
              wheel: { enabled: true, speed: 0.15 },
              drag: { enabled: true, modifierKey: 'shift', threshold: 4, drawTime: 'afterDraw' },
              onZoom: moved,
            },
          },
        },
      },
    })
    this.show(figure, appearance)
  }

  show(figure: Figure, appearance: Appearance): void {
    this.figure = figure
    this.appearance = appearance
    this.fitted = rangesOf(figure)
    const ranges = { ...this.fitted, ...this.moving }
    this.chart.options.scales = { x: this.axis('x', ranges.x), y: this.axis('y', ranges.y) }
    this.chart.update()
  }

  /** Above 1 is inwards. */
  zoom(x: number, y: number): void {
    this.chart.zoom({ x, y })
  }

  /** In parts of the frame, rightwards and upwards. */
  pan(x: number, y: number): void {
    const { width, height } = this.chart.chartArea
    this.chart.pan({ x: -x * width, y: y * height })
  }

  /** Drops a gesture that has not been reported. */
  stop(): void {
    clearTimeout(this.settling)
    this.moving = undefined
  }

  destroy(): void {
    this.stop()
    this.chart.destroy()
  }

  /** An axis that the user has left alone goes on fitting the data. */
  private rangesNow(): Ranges {
    const own = (along: 'x' | 'y'): Ranges => {
      const { min, max } = this.chart.scales[along]
      const [low, high] = this.fitted[along]
      const untouched =
        !this.figure[along].range && Math.abs(min - low) + Math.abs(max - high) <= 1e-9 * (high - low)
      return untouched || !(min < max && max - min < 1e299) ? {} : { [along]: [min, max] }
    }
    return { ...own('x'), ...own('y') }
  }

  private move(ranges: Ranges): void {
    this.stop()
    this.moving = ranges
    this.settling = setTimeout(() => {
      this.moving = undefined
      this.listener.moved(ranges)
    }, SETTLE)
  }

  private axis(along: 'x' | 'y', [min, max]: Interval) {
    const axis: Axis = this.figure[along]
    const { font, rem, muted, border } = this.appearance
    const labels = new Map<number, string>()
    return {
      type: axis.log ? ('logarithmic' as const) : ('linear' as const),
      position: along === 'x' ? ('bottom' as const) : ('left' as const),
      min,
      max,
      border: { color: muted },
      grid: { color: border, lineWidth: 0.5, tickColor: muted, tickWidth: 1, tickLength: 0.4 * rem },
      ticks: {
        color: muted,
        font: { family: font, size: 0.92 * rem },
        padding: 0.3 * rem,
        autoSkip: false,
        maxRotation: 0,
        callback: (value: number | string) => labels.get(Number(value)),
      },
      afterBuildTicks: (scale: Scale) => {
        const room = along === 'x' ? scale.chart.width / (6 * rem) : scale.chart.height / (3.2 * rem)
        const { major } = ticksOf([scale.min, scale.max], axis, Math.min(room, 12))
        labels.clear()
        for (const { value, label } of major) labels.set(value, label)
        scale.ticks = major.map(({ value }) => ({ value }))
      },
      // A least width keeps the frame still while the labels change under a live run.
      afterFit: (scale: Scale) => {
        if (along === 'y') scale.width = Math.max(scale.width, 3.6 * rem)
      },
    }
  }

  private paint({ ctx, chartArea, scales: { x, y }, currentDevicePixelRatio }: Chart<'scatter'>): void {
    const { left, right, top, bottom, width, height } = chartArea
    if (!(x && y && width > 0 && height > 0)) return
    const frame = {
      x: scaleOf([x.min, x.max], this.figure.x.log, left, right),
      y: scaleOf([y.min, y.max], this.figure.y.log, bottom, top),
    }
    const { theme, rem } = this.appearance
    const pen = { theme, unit: rem / BASE_REM, grain: 1 / Math.min(2, currentDevicePixelRatio) }
    const paths = pathsOf(this.figure.marks, frame, pen)
    ctx.save()
    ctx.beginPath()
    ctx.rect(left, top, width, height)
    ctx.clip()
    paintPaths(ctx, paths)
    ctx.restore()
    this.listener.drawn(
      frame,
      paths.some((path) => path.envelope),
    )
  }
}
