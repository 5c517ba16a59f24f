import { potentialAbove, restPosition } from '../../engine/equilibrium/rest'
import { valueAt } from '../../engine/experiment/schedule'
import type { Mark } from '../figure'
import { evenly } from '../quantities'
import type { View } from '../scene'
import { EXACT_STYLE, orderedColour } from '../style'
import { distinctPrinter, printNumber } from '../typeset'

/** How far from x = 0 to draw the potential so that its wells, however shallow, fill the picture. */
export function wellReach(theta: number): number {
  return theta < 1 ? 1.7 * restPosition(theta) : 1
}

export const potential: View = {
  label: 'Effective potential',
  options: () => [],
  draw({ plotted }) {
    const temperatures = [...new Set(plotted.map(({ point }) => valueAt(point.theta, point.end)))]
    temperatures.sort((a, b) => a - b)
    const print = distinctPrinter(temperatures)
    const reach = Math.max(...temperatures.map(wellReach))
    const x = evenly(-reach, reach, 801)
    const curves = temperatures.map((theta, index) => {
      const height = (at: number) => potentialAbove(at, 0, theta)
      const rest = restPosition(theta)
      const label = `θ = ${print(theta)}`
      const style = { ...EXACT_STYLE }
      if (temperatures.length > 1) style.colour = orderedColour(index, temperatures.length)
      const look = { name: { key: label, label }, style }
      const wells = Float64Array.of(-rest, rest)
      const marks: Mark[] = [
        { kind: 'line', ...look, x, y: x.map(height) },
        { kind: 'dots', ...look, x: wells, y: wells.map(height) },
      ]
      const cells = rest > 0 ? [`±${printNumber(rest)}`, printNumber(-height(rest))] : ['0', 'none']
      return { marks, row: [label, ...cells] }
    })
    const scheduled = plotted.some(({ point }) => typeof point.theta !== 'number')
    return {
      x: { label: 'x' },
      y: { label: 'V(x) − V(0)' },
      marks: curves.flatMap(({ marks }) => marks),
      tables: [
        { caption: 'Wells', columns: ['Rest position', 'Barrier'], rows: curves.map(({ row }) => row) },
      ],
      notes: scheduled ? ['Under a schedule, this is the potential at the last time.'] : [],
    }
  },
}
