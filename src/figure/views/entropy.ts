import { relativeEntropy } from '../../engine/measure/entropy/index'
import { simulationOf } from '../../engine/measure/series'
import { simulates, SIMULATION } from '../../engine/model/methods'
import type { Line } from '../figure'
import { onTimeAxis, timeAxis } from '../quantities'
import { remembered } from '../remembered'
import { eachPoint, methodLook, needSimulation, type View } from '../scene'
import { lawStyle } from '../style'

export const entropy: View = {
  label: 'Relative entropy',
  start: { log_y: true },
  options: () => ['time_axis'],
  draw({ chart, plotted, experiment }) {
    const marks: Line[] = []
    const notes: string[] = []
    for (const family of eachPoint(plotted)) {
      const ensemble = simulationOf(family)?.ensemble
      if (!ensemble || family.point.snapshots < 2) continue
      const { t, value, floor, note } = remembered(ensemble, 'entropy', [], () =>
        relativeEntropy(family.point, ensemble),
      )
      const x = onTimeAxis(chart, family, t)
      marks.push(
        { kind: 'line', ...methodLook(SIMULATION, family.variant), x, y: value },
        { kind: 'line', name: { key: 'floor', label: 'Sampling floor' }, style: lawStyle(1), x, y: floor },
      )
      notes.push(note)
    }
    const unrecorded = simulates(experiment) && experiment.stochastic.snapshots < 2
    return {
      x: timeAxis(chart),
      y: { label: 'H, coarse-grained estimate', fromZero: true },
      marks,
      notes,
      missing: unrecorded
        ? 'The entropy needs the ensemble at several times. Set Snapshots (stochastic.snapshots) to about 50 in the expert settings, and run.'
        : needSimulation(experiment),
    }
  },
}
