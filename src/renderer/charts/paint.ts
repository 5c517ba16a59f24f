import { capOf, type Path } from '../../figure/draw/pen'
import type { Frame } from '../../figure/draw/scale'

export function paintPaths(context: CanvasRenderingContext2D, { x, y }: Frame, paths: Path[]): void {
  context.save()
  context.beginPath()
  context.rect(x.from, y.to, x.to - x.from, y.from - y.to)
  context.clip()
  context.lineJoin = 'round'
  for (const { runs, colour, opacity, stroke } of paths) {
    context.globalAlpha = opacity
    context.beginPath()
    for (const run of runs) {
      context.moveTo(run[0], run[1])
      for (let i = 2; i < run.length; i += 2) context.lineTo(run[i], run[i + 1])
    }
    if (stroke) {
      context.strokeStyle = colour
      context.lineWidth = stroke.width
      context.lineCap = capOf(stroke)
      context.setLineDash(stroke.dash)
      context.stroke()
    } else {
      context.fillStyle = colour
      context.fill()
    }
  }
  context.restore()
}
