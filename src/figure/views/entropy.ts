import { entropy as measurement } from '../../engine/measure/entropy/index'
import { SIMULATION } from '../../engine/model/methods'
import type { Line } from '../figure'
import { onTimeAxis, timeAxis } from '../quantities'
import { methodLook, simulatedFindings, type View } from '../scene'
import { lawStyle } from '../style'

export const entropy: View = {
  label: 'Relative entropy',
  start: { log_y: true },
  options: () => ['time_axis'],
  draw(scene) {
    const recorded = simulatedFindings(measurement, scene).filter(({ point }) => point.snapshots > 1)
    const marks = recorded.flatMap(({ found: { t, value, floor }, ...one }): Line[] => {
      const x = onTimeAxis(scene.chart, one, t)
      return [
        { kind: 'line', ...methodLook(SIMULATION, one.variant), x, y: value },
        { kind: 'line', name: { key: 'floor', label: 'Sampling floor' }, style: lawStyle(1), x, y: floor },
      ]
    })
    return {
      x: timeAxis(scene.chart, scene.plotted),
      y: { label: 'H, coarse-grained estimate', fromZero: true },
      marks,
    }
  },
}
