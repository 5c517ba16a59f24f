import { simulationOf } from '../../engine/analysis/defaults'
import type { Chart } from '../../engine/experiment/charts'
import { bifurcationBranches, criticalRestPosition } from '../../engine/equilibrium/rest'
import { valueAt, valueRange } from '../../engine/experiment/schedule'
import { envelopeWords, unaliased } from '../aliasing'
import type { Line, Mark } from '../figure'
import { remembered } from '../remembered'
import { eachPoint, methodLook, type Plotted, type View } from '../scene'
import { EXACT_STYLE, GUIDE_STYLE, lawStyle } from '../style'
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
    style: stable ? EXACT_STYLE : lawStyle(1),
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
function loops(chart: Chart, plotted: Plotted[]): Line[] {
  return eachPoint(plotted).flatMap((one) => {
    const { point, t, series, variant } = one
    const theta = remembered(t, 'theta', [point.theta], () => t.map((time) => valueAt(point.theta, time)))
    return series.flatMap(({ method, columns }): Line[] => {
      if (!columns.x) return []
      const path = { x: theta, y: columns.x, winding: true, directed: true }
      return [
        { kind: 'line', ...methodLook(method, variant), ...path, ...unaliased(chart, one, columns, 'x') },
      ]
    })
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
    const paths = loops(chart, scheduled)
    const aliasing = envelopeWords(scheduled, paths, 'C₁ ± R')
    const split = 'Some ensembles have trajectories in both wells, so their mean lies between the branches.'
    return {
      x: { label: 'θ', fromZero: true },
      y: { label: 'x' },
      marks: [...diagram(hottest), ...paths, ...(dots.length === 0 && at.length > 0 ? [planned] : dots)],
      notes: [...aliasing.notes, ...notes],
      remarks: [...aliasing.remarks, ...(plotted.some(inBothWells) ? [split] : [])],
    }
  },
}
