import { isLogSampled } from '../engine/experiment/samples'
import { shownRange, valueAt } from '../engine/experiment/schedule'
import { SCHEDULE_KEYS, symbolOf } from '../engine/model/parameters'
import type { Line } from './figure'
import { smoothTimes, timeFactor } from './quantities'
import type { Drawing, Scene } from './scene'
import { SCHEDULE_STYLES } from './style'

/** Each parameter that changes during the run, against time on a second axis. */
export function scheduleLines({ chart, plotted }: Scene): Pick<Drawing, 'marks' | 'right'> {
  const lines = new Map<string, Line>()
  const symbols = new Set<string>()
  for (const key of SCHEDULE_KEYS) {
    const scheduled = plotted.flatMap((one) => {
      const schedule = one.point[key]
      if (!Array.isArray(schedule)) return []
      const { end } = one.point
      const held = (t: number) => [t, valueAt(schedule, t)]
      // What comes before a jump at t = 0 only prepares the start.
      const corners = [held(0), ...schedule.filter(([t]) => t > 0 && t <= end), held(end)]
      // On a logarithmic axis a ramp is a curve.
      if (chart.log_x ?? isLogSampled(one.point)) {
        corners.push(...Array.from(smoothTimes(chart, one, 0, end), held))
        corners.sort(([a], [b]) => a - b)
      }
      if (corners.every(([, value]) => value === corners[0][1])) return []
      const x = Float64Array.from(corners, ([t]) => t * timeFactor(chart, one))
      const { highest } = shownRange(schedule, end)
      return [{ one, x, y: Float64Array.from(corners, ([, value]) => (value > highest ? NaN : value)) }]
    })
    const shapeOf = ({ x, y }: Pick<Line, 'x' | 'y'>) => `${key} ${x} ${y}`
    const several = new Set(scheduled.map(shapeOf)).size > 1
    for (const { one, ...shape } of scheduled) {
      symbols.add(symbolOf(key))
      const whose = several ? [one.origin, one.setting].flatMap((name) => name?.label ?? []) : []
      if (lines.has(shapeOf(shape))) continue
      lines.set(shapeOf(shape), {
        kind: 'line',
        name: {
          key: several ? `schedule ${lines.size + 1}` : `${key} schedule`,
          label: [
            `${symbolOf(key)}${key === 'force' && one.point.drive_amplitude !== 0 ? ' without the drive' : ''} (right axis)`,
            ...whose,
          ].join(', '),
        },
        style: SCHEDULE_STYLES[lines.size % SCHEDULE_STYLES.length],
        guide: true,
        onRight: true,
        ...shape,
      })
    }
  }
  return {
    marks: [...lines.values()],
    right: symbols.size > 0 ? { label: [...symbols].join(', ') } : undefined,
  }
}
