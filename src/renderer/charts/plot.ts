import { Chart, LinearScale, LogarithmicScale, ScatterController, type Plugin, type Scale } from 'chart.js'
import zoom from 'chartjs-plugin-zoom'
import { pathsOf } from '../../figure/draw/paths'
import type { Path } from '../../figure/draw/pen'
import { rangesOf, type Ranges as Fitted } from '../../figure/draw/ranges'
import { scaleOf, type Frame } from '../../figure/draw/scale'
import { ticksOf } from '../../figure/draw/ticks'
import type { Axis, Figure, Interval } from '../../figure/figure'
import { theme } from '../state/session'
import { paintPaths } from './paint'
import { zoomFocus, type Place } from './zoom-focus'

Chart.register(ScatterController, LinearScale, LogarithmicScale)

export type Ranges = Partial<Record<'x' | 'y', Interval>>

export const PLOT_HELP =
  'Scroll or press + and − to zoom; over an axis, scrolling zooms it alone. Drag or use Shift and the arrows to pan. Shift-drag zooms to a box. Double-click or press 0 to reset. The arrows move the cursor.'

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
  private fitted: Fitted = { x: [0, 1], y: [0, 1] }
  private painted?: { frame: Frame; paths: Path[] }
  /** Follows the style sheet, which a canvas cannot inherit. */
  private readonly style = getComputedStyle(document.body)

  constructor(
    canvas: HTMLCanvasElement,
    private figure: Figure,
    private readonly listener: { drawn(frame: Frame, paths: Path[]): void; moved(ranges: Ranges): void },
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
        // A rem grows with the window.
        onResize: (chart) => this.setAxes(chart),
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
    this.show(figure)
  }

  show(figure: Figure): void {
    this.figure = figure
    this.fitted = rangesOf(figure)
    this.setAxes(this.chart)
    this.chart.update()
  }

  /** Above 1 is inwards, towards the curve nearest to `aim`. */
  zoom(factor: number, aim: Place): void {
    if (!this.painted) return
    const { marks, y } = this.figure
    // Where the vertical axis fits what is in view, it follows by itself.
    const alongX = !y.range && !this.moving?.y && marks.every((mark) => mark.kind !== 'line' || !mark.winding)
    const curves = alongX && marks.some((mark) => mark.kind === 'line' && !mark.guide)
    const focalPoint = zoomFocus(this.painted.paths, this.painted.frame, aim, curves)
    this.chart.zoom({ x: factor, y: curves ? 1 : factor, focalPoint })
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

  private setAxes({ options }: Chart): void {
    const { x, y, right } = { ...this.fitted, ...this.moving }
    options.scales = {
      x: this.axis(this.figure.x, 'bottom', x),
      y: this.axis(this.figure.y, 'left', y),
      ...(this.figure.right && right && { right: this.axis(this.figure.right, 'right', right) }),
    }
  }

  private axis(axis: Axis, position: 'bottom' | 'left' | 'right', [min, max]: Interval) {
    const { fontFamily, fontSize } = this.style
    const rem = parseFloat(fontSize)
    const [muted, border] = ['--muted', '--border'].map((name) => this.style.getPropertyValue(name))
    const labels = new Map<number, string>()
    return {
      type: axis.log ? ('logarithmic' as const) : ('linear' as const),
      position,
      min,
      max,
      border: { color: muted },
      grid: {
        drawOnChartArea: position !== 'right',
        color: border,
        lineWidth: 0.5,
        tickColor: muted,
        tickWidth: 1,
        tickLength: 0.4 * rem,
      },
      ticks: {
        color: muted,
        font: { family: fontFamily, size: 0.92 * rem },
        padding: 0.3 * rem,
        autoSkip: false,
        maxRotation: 0,
        callback: (value: number | string) => labels.get(Number(value)),
      },
      // The right-hand axis stays as it is under a zoom.
      afterDataLimits: (scale: Scale) => void (position === 'right' && Object.assign(scale, { min, max })),
      afterBuildTicks: (scale: Scale) => {
        const room = position === 'bottom' ? scale.chart.width / (6 * rem) : scale.chart.height / (3.2 * rem)
        const { major } = ticksOf([scale.min, scale.max], axis, Math.min(room, 12))
        labels.clear()
        for (const { value, label } of major) labels.set(value, label)
        scale.ticks = major.map(({ value }) => ({ value }))
      },
      // A least width keeps the frame still while the labels change under a live run.
      afterFit: (scale: Scale) => {
        if (position === 'left') scale.width = Math.max(scale.width, 3.6 * rem)
      },
    }
  }

  private paint({ ctx, chartArea, scales: { x, y }, currentDevicePixelRatio }: Chart<'scatter'>): void {
    const { left, right, top, bottom, width, height } = chartArea
    if (!(x && y && width > 0 && height > 0)) return
    const frame = {
      x: scaleOf([x.min, x.max], this.figure.x.log, left, right),
      y: scaleOf([y.min, y.max], this.figure.y.log, bottom, top),
      right: this.fitted.right && scaleOf(this.fitted.right, false, bottom, top),
    }
    const unit = parseFloat(this.style.fontSize) / BASE_REM
    const pen = { theme: theme.value, unit, grain: 1 / Math.min(2, currentDevicePixelRatio) }
    const paths = pathsOf(this.figure.marks, frame, pen)
    paintPaths(ctx, frame, paths)
    this.painted = { frame, paths }
    this.listener.drawn(frame, paths)
  }
}
