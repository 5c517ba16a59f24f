// The frame of one panel of an export: its ticks, their numbers, and the labels of its axes.
import type { Axis, Figure, Interval } from '../figure'
import { INK } from '../style'
import { letter, wrap, type Lettering, type Text } from './lettering'
import type { Path } from './pen'
import type { Ranges } from './ranges'
import type { Frame, Scale } from './scale'
import { ticksOf, type Ticks } from './ticks'

const SIZE = { label: 10, tick: 8.5 }
const GAP = 3.5
const TICK = { major: 3.5, minor: 1.8 }
/** From the middle of a line of figures down to its baseline, in ems. */
const MIDDLE = 0.33
const TICK_LINE = GAP + 0.85 * SIZE.tick
const LABEL_LINE = TICK_LINE + GAP + 0.9 * SIZE.label

/** The room that numbers and a label take below a frame. */
export const ROOM_BELOW = LABEL_LINE + 0.3 * SIZE.label

/** A panel's axes. One that it shares with the panel below or to its left goes unlabelled. */
export interface Axes {
  figure: Figure
  ranges: Ranges
  labelled: { x: boolean; y: boolean }
}

function widest({ major }: Ticks): number {
  return Math.max(0, ...major.map(({ label }) => letter(label, SIZE.tick).width))
}

function upright(axis: Axis, range: Interval, height: number) {
  const ticks = ticksOf(range, axis, height / 22)
  const lines = wrap(axis.label, SIZE.label, height, 2)
  return { ticks, lines, room: 1.15 * SIZE.label * lines.length + GAP + widest(ticks) + GAP }
}

function ticksAcross({ figure, ranges }: Axes, width: number): Ticks {
  const ticks = ticksOf(ranges.x, figure.x, width / 32)
  const room = width / (widest(ticks) + 10)
  return ticks.major.length > room ? ticksOf(ranges.x, figure.x, room - 1) : ticks
}

/** The room that a panel needs to the left and right of a frame of about this size. */
export function roomBeside(axes: Axes, width: number, height: number): { left: number; right: number } {
  const { figure, ranges, labelled } = axes
  const overhang = Math.max(4, widest(ticksAcross(axes, width)) / 2)
  return {
    left: labelled.y ? upright(figure.y, ranges.y, height).room : 6,
    right: figure.right && ranges.right ? upright(figure.right, ranges.right, height).room : overhang,
  }
}

/** Ticks from an edge of the frame, inwards in `direction`, each as [place along the axis, its inner end]. */
function tickEnds(ticks: Ticks, scale: Scale, edge: number, direction: number): number[][] {
  return [
    ...ticks.minor.map((value) => [scale.place(value), edge + direction * TICK.minor]),
    ...ticks.major.map(({ value }) => [scale.place(value), edge + direction * TICK.major]),
  ]
}

const centred = (lettering: Lettering, x: number, y: number): Text => ({
  ...lettering,
  x: x - lettering.width / 2,
  y,
})

/** The numbers and label of a vertical axis at `edge`, to its left (−1) or right (+1). */
function uprightTexts(axis: ReturnType<typeof upright>, scale: Scale, edge: number, side: number): Text[] {
  const start = side < 0 ? edge - axis.room : edge + GAP + widest(axis.ticks) + GAP
  return [
    ...axis.ticks.major.map(({ value, label }) => {
      const lettering = letter(label, SIZE.tick)
      const x = side < 0 ? edge - GAP - lettering.width : edge + GAP
      return { ...lettering, x, y: scale.place(value) + MIDDLE * SIZE.tick }
    }),
    ...axis.lines.map((lettering, line) => ({
      ...lettering,
      x: start + (0.8 + 1.15 * line) * SIZE.label,
      y: (scale.from + scale.to + lettering.width) / 2,
      turned: true,
    })),
  ]
}

export function drawAxes(axes: Axes, { x, y, right }: Frame): { path: Path; texts: Text[] } {
  const { figure, labelled } = axes
  const across = ticksAcross(axes, x.to - x.from)
  const left = upright(figure.y, y.range, y.from - y.to)
  const second = figure.right && right && upright(figure.right, right.range, y.from - y.to)
  const runs = [
    [x.from, y.from, x.to, y.from, x.to, y.to, x.from, y.to, x.from, y.from],
    ...tickEnds(across, x, y.from, -1).map(([at, end]) => [at, y.from, at, end]),
    ...tickEnds(across, x, y.to, 1).map(([at, end]) => [at, y.to, at, end]),
    ...tickEnds(left.ticks, y, x.from, 1).map(([at, end]) => [x.from, at, end, at]),
    ...tickEnds((second ?? left).ticks, right ?? y, x.to, -1).map(([at, end]) => [x.to, at, end, at]),
  ]
  const below = [
    ...across.major.map(({ value, label }) =>
      centred(letter(label, SIZE.tick), x.place(value), y.from + TICK_LINE),
    ),
    centred(letter(figure.x.label, SIZE.label), (x.from + x.to) / 2, y.from + LABEL_LINE),
  ]
  return {
    path: { runs, colour: INK.light, opacity: 1, stroke: { width: 0.5, dash: [] } },
    texts: [
      ...(labelled.x ? below : []),
      ...(labelled.y ? uprightTexts(left, y, x.from, -1) : []),
      ...(second && right ? uprightTexts(second, right, x.to, 1) : []),
    ],
  }
}
