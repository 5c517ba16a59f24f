import type { Line } from '../figure'
import { eachPoint, methodLook, type View } from '../scene'
import { trajectoryLines } from '../trajectories'

/** With fewer than about ten samples in a period, an orbit is drawn as a polygon. */
const LONGEST_SAMPLE_STEP = 0.65

export const phase: View = {
  label: 'Phase portrait',
  options: () => ['single_trajectories'],
  draw({ chart, plotted }) {
    const families = eachPoint(plotted)
    const means = families.flatMap(({ series, variant }) =>
      series.flatMap(({ method, columns: { x, v } }): Line[] =>
        x && v ? [{ kind: 'line', ...methodLook(method, variant), x, y: v, winding: true }] : [],
      ),
    )
    const singles = trajectoryLines(chart, families, (_, curve) => ({
      x: curve('x'),
      y: curve('v'),
      winding: true,
    }))
    const sparse = plotted.some(({ point }) => point.end / (point.samples - 1) > LONGEST_SAMPLE_STEP)
    const advice = 'The samples are too far apart for smooth orbits. Ask for at least two in each unit of t.'
    return {
      x: { label: 'x' },
      y: { label: 'v' },
      marks: [...singles.lines, ...means],
      notes: [...singles.notes, ...(sparse ? [advice] : [])],
    }
  },
}
