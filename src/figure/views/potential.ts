import { potentialAbove, restPosition } from '../../engine/equilibrium/rest'
import { restPositions } from '../../engine/equilibrium/wells'
import { valueAt } from '../../engine/experiment/schedule'
import { lawAllows } from '../../engine/laws/laws'
import { printNumber } from '../../engine/print'
import type { Mark } from '../figure'
import { describeRows } from '../labels'
import { evenly } from '../quantities'
import type { View } from '../scene'
import { EXACT_STYLE, orderedColour } from '../style'

/** How far from x = 0 to draw the potential so that its wells, however shallow, fill the picture. */
export function wellReach(theta: number, force = 0): number {
  if (force !== 0)
    return Math.max(theta < 1 ? 0 : 1, ...restPositions(theta, force).map((x) => 1.7 * Math.abs(x)))
  return theta < 1 ? 1.7 * restPosition(theta) : 1
}

export const potential: View = {
  label: 'Effective potential',
  options: () => [],
  draw({ plotted }) {
    const free = plotted.map(({ point }) => point).filter((point) => lawAllows('exact-ring', point))
    const pairs = free.map(({ theta, force, end }) => [valueAt(theta, end), valueAt(force, end)])
    const states = [...new Map(pairs.map((pair) => [String(pair), pair])).values()]
    states.sort((a, b) => a[0] - b[0] || a[1] - b[1])
    const forced = states.some(([, force]) => force !== 0)
    const labels = describeRows(states.map(([theta, force]) => (forced ? { theta, force } : { theta })))
    const reach = Math.max(0, ...states.map(([theta, force]) => wellReach(theta, force)))
    const x = evenly(-reach, reach, 801)
    const curves = states.map(([theta, force], index) => {
      const height = (at: number) => potentialAbove(at, 0, theta, force)
      const style = { ...EXACT_STYLE }
      if (states.length > 1) style.colour = orderedColour(index, states.length)
      const look = { name: { key: labels[index], label: labels[index] }, style }
      const roots = restPositions(theta, force)
      const wells = Float64Array.from(roots).filter((_, i) => i !== 1)
      const marks: Mark[] = [
        { kind: 'line', ...look, x, y: x.map(height) },
        { kind: 'dots', ...look, x: wells, y: wells.map(height) },
      ]
      const mirrored = force === 0 && wells.length > 1
      const listed = [...wells].slice(mirrored ? 1 : 0)
      const rests = (mirrored ? '±' : '') + listed.map((at) => printNumber(at)).join(', ')
      const barriers = listed.map((at) => printNumber(potentialAbove(roots[1], at, theta, force))).join(', ')
      return { marks, row: [labels[index], rests, wells.length > 1 ? barriers : 'none'] }
    })
    const notes = [
      free.some(({ theta, force }) => Array.isArray(theta) || Array.isArray(force)) &&
        'Under a schedule, this is the potential at the last time.',
      free.some(({ drive_amplitude }) => drive_amplitude !== 0) && 'The drive is left out of the potential.',
    ]
    return {
      x: { label: 'x' },
      y: { label: 'V(x) − V(0)' },
      marks: curves.flatMap(({ marks }) => marks),
      tables: [
        { caption: 'Wells', columns: ['Rest position', 'Barrier'], rows: curves.map(({ row }) => row) },
      ],
      notes: notes.filter((note) => typeof note === 'string'),
    }
  },
}
