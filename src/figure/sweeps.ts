import { evenIndices } from '../engine/collections'
import { NOTHING } from '../engine/measure/measurement'
import { readingOf, type Question } from '../engine/measure/questions'
import type { Measured } from '../engine/measure/series'
import type { SweepAxis } from '../engine/measure/trend/axis'
import { METHOD_NAMES } from '../engine/model/methods'
import type { Dots, Mark } from './figure'
import { describeRows } from './labels'
import { casesOf, joined, methodLook, MOST_POINTS, type Plotted, type Variant } from './scene'

/** Points that differ only in the parameter on the axis, in its order. */
export interface Family {
  plotted: Plotted[]
  x: Float64Array
  variant: Variant
}

export function familiesAlong(
  plotted: Plotted[],
  { of, keys }: SweepAxis,
): { families: Family[]; notes: string[] } {
  const valueOf = ({ point }: Plotted) => of(point)
  const onAxis = Object.fromEntries(keys.map((key) => [key, undefined]))
  const groups = new Map<string | undefined, { name: Variant['name']; plotted: Plotted[] }>()
  const placed = plotted.filter((one) => !Number.isNaN(valueOf(one)))
  const pairs = new Set(placed.map((one) => `${one.origin?.key} ${valueOf(one)}`))
  // Where each value on the axis occurs once, whatever else changes does so together with it.
  const rest =
    pairs.size < placed.length
      ? placed.map(({ experiment, point }) => ({
          ...casesOf(experiment)[point.index],
          ...point.values,
          ...onAxis,
        }))
      : []
  const labels = describeRows(rest)
  for (const [i, one] of placed.entries()) {
    const label = labels.at(i)
    const order = Object.values(rest[i] ?? {}).filter((value) => typeof value === 'number')
    const name = joined(one.origin, label ? { key: label, label, order } : undefined)
    const group = groups.get(name?.key) ?? { name, plotted: [] }
    groups.set(name?.key, group)
    group.plotted.push(one)
  }
  const all = [...groups.values()]
  const shown = evenIndices(all.length, MOST_POINTS).map((index) => all[index])
  const families = shown.map(({ name, plotted }) => {
    plotted.sort((a, b) => valueOf(a) - valueOf(b))
    const x = Float64Array.from(plotted, valueOf)
    return { plotted, x, variant: { name } }
  })
  const thinned = `${shown.length} of the ${all.length} curves are drawn. Choose others under Points.`
  return { families, notes: shown.length < all.length ? [thinned] : [] }
}

/** Whether the dots of a sweep would be spread more evenly along a logarithmic axis. */
export function isLogarithmic(marks: Mark[]): boolean {
  const values = marks.flatMap((mark) => (mark.kind === 'dots' ? [...mark.x] : []))
  const sorted = Float64Array.from(new Set(values)).sort()
  const span = sorted[sorted.length - 1] / sorted[0]
  if (sorted.length < 3 || !(sorted[0] > 0)) return false
  // The widest gap between neighbours, against what it would be if they were evenly spread.
  const unevenness = (at: Float64Array) =>
    (at.reduce((widest, value, i) => Math.max(widest, value - at[Math.max(0, i - 1)]), 0) * (at.length - 1)) /
    (at[at.length - 1] - at[0])
  const onLog = unevenness(sorted.map(Math.log))
  return onLog < unevenness(sorted) && (span >= 10 || onLog < 1.01)
}

/** For each method of a family, one dot a point, with its error bar. */
export function familyDots({ plotted, x, variant }: Family, question: Question): Dots[] {
  return METHOD_NAMES.flatMap((method): Dots[] => {
    const readings = plotted.map((one) => {
      const series = one.series.find((candidate) => candidate.method === method)
      return (series && readingOf(question, one, series)) ?? NOTHING
    })
    if (readings.every(({ value }) => Number.isNaN(value))) return []
    return [{ kind: 'dots', ...methodLook(method, variant), x, ...withBars(readings) }]
  })
}

/** A theory that is known at a sweep's points only: a line, with a small dot at each. Symbols stay unjoined. */
export function throughDots(dots: Dots): Mark[] {
  return !dots.style.symbol && dots.y.filter(Number.isFinite).length > 1
    ? [{ ...dots, kind: 'line' }, dots]
    : [dots]
}

/** A mark with its heights under a function that rises or falls throughout. */
export function mapped(mark: Mark, to: (value: number) => number): Mark {
  if (mark.kind === 'rules') return mark
  const y = mark.y.map(to)
  if (mark.kind === 'line') return { ...mark, y }
  const ends = [mark.low?.map(to), mark.high?.map(to)]
  const [low, high] = to(1) > to(0) ? ends : ends.reverse()
  return { ...mark, y, low, high }
}

export function withBars(measured: Measured[]): Pick<Dots, 'y' | 'low' | 'high'> {
  const [y, low, high] = [0, -1, 1].map((side) =>
    Float64Array.from(measured, ({ value, error = 0 }) => value + side * error),
  )
  return { y, low, high }
}
