import type { Plot } from '../../figure/draw/page'
import { capOf, type Path } from '../../figure/draw/pen'

type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D

export function paintClipped(context: Context, box: Plot['box'], paths: Path[]): void {
  context.save()
  context.beginPath()
  context.rect(box.x, box.y, box.width, box.height)
  context.clip()
  paintPaths(context, paths)
  context.restore()
}

export function paintPaths(context: Context, paths: Path[]): void {
  context.save()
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
