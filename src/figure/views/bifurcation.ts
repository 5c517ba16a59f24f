import { simulationOf } from '../../engine/analysis/defaults'
import { bifurcationBranches, criticalRestPosition } from '../../engine/equilibrium/rest'
import { valueAt, valueRange } from '../../engine/experiment/schedule'
import type { Line, Mark } from '../figure'
import { remembered } from '../remembered'
import { eachPoint, methodLook, type Plotted, type View } from '../scene'
import { exactStyle, GUIDE_STYLE, lawStyle } from '../style'
import { familiesAlong, familyDots, summaryOf } from '../sweeps'

const COLDEST = 1e-3
const HOTTEST = 1.4
/** Where √(3(1 − θ)) passes 1.1. */
const LAW_ENDS = 0.6

function ascending(theta: number[], x: number[]): Pick<Line, 'kind' | 'x' | 'y'> {
  const order = theta[0] > theta[theta.length - 1] ? -1 : 1
  const arrange = (values: number[]) =>
    order < 0 ? Float64Array.from(values).reverse() : Float64Array.from(values)
  return { kind: 'line', x: arrange(theta), y: arrange(x) }
}

function diagram(hottest: number): Line[] {
  const branches = bifurcationBranches(COLDEST, hottest, 400).map(({ stable, theta, x }) => ({
    ...ascending(theta, x),
    name: stable ? { key: 'stable', label: 'Stable' } : { key: 'unstable', label: 'Unstable' },
    style: stable ? exactStyle() : lawStyle(1),
  }))
  const theta = Array.from({ length: 200 }, (_, i) => 1 - (1 - LAW_ENDS) * (i / 199) ** 2)
  const law = [1, -1].map((side) => ({
    ...ascending(
      theta,
      theta.map((value) => side * criticalRestPosition(value)),
    ),
    name: { key: 'critical-rest', label: '±√(3(1 − θ))' },
    style: lawStyle(0),
    guide: true,
  }))
  return [...branches, ...law]
}

/** Under a schedule, x against the θ of the moment shows the hysteresis. */
function loops(plotted: Plotted[]): Line[] {
  return eachPoint(plotted).flatMap(({ point, t, series, variant }) => {
    const theta = remembered(t, 'theta', [point.theta], () => t.map((time) => valueAt(point.theta, time)))
    return series.flatMap(({ method, columns: { x } }): Line[] =>
      x ? [{ kind: 'line', ...methodLook(method, variant), x: theta, y: x, winding: true }] : [],
    )
  })
}

/** Whether an ensemble below θ = 1 ends spread far wider than one well. */
function inBothWells(one: Plotted): boolean {
  const { x, x_sd } = simulationOf(one)?.columns ?? {}
  return valueRange(one.point.theta).highest < 0.97 && (x_sd?.at(-1) ?? 0) > 0.5 * Math.abs(x?.at(-1) ?? 0)
}

export const bifurcation: View = {
  label: 'Bifurcation diagram',
  wholeSweep: true,
  start: { summary: 'mean' },
  options: (chart) => (chart.summary === 'mean' ? ['summary', 'fit_from'] : ['summary']),
  draw({ chart, plotted }) {
    const hottest = plotted.reduce(
      (most, { point }) => Math.max(most, valueRange(point.theta).highest),
      HOTTEST,
    )
    const summary = chart.summary === 'mean' ? 'mean' : 'final'
    const { families, notes } = familiesAlong(plotted, 'theta')
    const dots = families.flatMap((family) =>
      familyDots(family, (one, series) => summaryOf(summary, { ...chart, quantities: ['x'] }, one, series)),
    )
    const at = families.flatMap(({ x }) => [...x])
    const planned: Mark = {
      kind: 'rules',
      name: { key: 'theta', label: 'This experiment' },
      style: GUIDE_STYLE,
      axis: 'x',
      at,
    }
    const scheduled = plotted.filter(({ point }) => typeof point.theta !== 'number')
    const split = 'Some ensembles have trajectories in both wells, so their mean lies between the branches.'
    return {
      x: { label: 'θ', fromZero: true },
      y: { label: 'x' },
      marks: [
        ...diagram(hottest),
        ...loops(scheduled),
        ...(dots.length === 0 && at.length > 0 ? [planned] : dots),
      ],
      notes: plotted.some(inBothWells) ? [...notes, split] : notes,
    }
  },
}
