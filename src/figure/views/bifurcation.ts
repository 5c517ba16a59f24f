import { evenIndices } from '../../engine/collections'
import { bifurcationBranches } from '../../engine/equilibrium/branches'
import { criticalRestPosition, hasTwoWells } from '../../engine/equilibrium/rest'
import type { Chart } from '../../engine/experiment/charts'
import { constantValue, valueAt, valueRange } from '../../engine/experiment/schedule'
import { lawAllows } from '../../engine/laws/laws'
import { questionsOfChart } from '../../engine/measure/questions'
import { simulationOf } from '../../engine/measure/series'
import { axisAlong } from '../../engine/measure/trend/axis'
import type { Curves } from '../../engine/model/observables'
import { printNumber } from '../../engine/print'
import { remembered } from '../../engine/remembered'
import { envelopeName, envelopeWords, unaliased } from '../aliasing'
import type { Line, Mark } from '../figure'
import { eachPoint, methodLook, MOST_POINTS, type Plotted, type View } from '../scene'
import { EXACT_STYLE, GUIDE_STYLE, lawStyle } from '../style'
import { familiesAlong, familyDots, throughDots } from '../sweeps'
import { trajectoryLines } from '../trajectories'

const COLDEST = 1e-3
const HOTTEST = 1.4
/** Where √(3(1 − θ)) is a tenth too large. */
const LAW_ENDS = 0.8
/** Wide and pale, so that a theory shows on it, in grey too. */
const BRANCH_STYLE = { ...EXACT_STYLE, shade: -0.55, width: 2.6 }

function ascending(theta: number[], x: number[]): Pick<Line, 'kind' | 'x' | 'y'> {
  const order = theta[0] > theta[theta.length - 1] ? -1 : 1
  const arrange = (values: number[]) =>
    order < 0 ? Float64Array.from(values).reverse() : Float64Array.from(values)
  return { kind: 'line', x: arrange(theta), y: arrange(x) }
}

function diagram(hottest: number, force: number): Line[] {
  const branches = bifurcationBranches(COLDEST, hottest, 400, force).map(({ stable, theta, x }) => ({
    ...ascending(theta, x),
    name: stable ? { key: 'stable', label: 'Stable' } : { key: 'unstable', label: 'Unstable' },
    style: stable ? BRANCH_STYLE : lawStyle(1),
  }))
  if (force !== 0) return branches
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
function pathOf(chart: Chart, one: Plotted, curves: Curves, x: Float64Array) {
  const { point, t } = one
  const theta = remembered(t, 'theta', [point.theta], () => t.map((time) => valueAt(point.theta, time)))
  return { x: theta, y: x, winding: true, ...unaliased(chart, one, curves, 'x') }
}

function loops(chart: Chart, plotted: Plotted[]): Line[] {
  return eachPoint(plotted).flatMap((one) =>
    one.series.flatMap(({ method, columns }): Line[] => {
      const path = columns.x && pathOf(chart, one, columns, columns.x)
      return path ? [{ kind: 'line', ...methodLook(method, one.variant), ...path, directed: true }] : []
    }),
  )
}

/** Whether an ensemble below θ = 1 ends spread far wider than one well. */
function inBothWells(one: Plotted): boolean {
  const { x, x_sd } = simulationOf(one)?.columns ?? {}
  return (
    hasTwoWells(valueRange(one.point.theta).highest + 0.03, valueAt(one.point.force, one.point.end)) &&
    (x_sd?.at(-1) ?? 0) > 0.5 * Math.abs(x?.at(-1) ?? 0)
  )
}

export const bifurcation: View = {
  label: 'Bifurcation diagram',
  wholeSweep: true,
  start: { summary: 'mean' },
  options: (chart) => [
    'summary',
    'single_trajectories',
    ...(chart.summary === 'mean' ? (['fit_from'] as const) : []),
  ],
  draw({ chart, plotted }) {
    const hottest = plotted.reduce(
      (most, { point }) => Math.max(most, valueRange(point.theta).highest),
      HOTTEST,
    )
    if (plotted.some(({ point }) => !lawAllows('exact-ring', point))) {
      return {
        x: { label: 'θ' },
        y: { label: 'x' },
        marks: [],
      }
    }
    const forces = [...new Set(plotted.flatMap(({ point }) => constantValue(point.force) ?? []))].sort(
      (a, b) => a - b,
    )
    const drawn = evenIndices(forces.length, MOST_POINTS).map((index) => forces[index])
    const ofForce = [
      drawn.some((force) => force !== 0) &&
        `The branches are those of f = ${drawn.map((force) => printNumber(force)).join(', ')}.`,
      plotted.some(({ point }) => point.drive_amplitude !== 0) &&
        'The branches leave out the drive, which swings x about them.',
      plotted.some(({ point }) => constantValue(point.force) === undefined) &&
        'No branches are drawn for a force that follows a schedule.',
    ].filter((remark) => typeof remark === 'string')
    const { families, notes } = familiesAlong(plotted, axisAlong('theta'))
    const dots = families
      .flatMap((family) => familyDots(family, questionsOfChart(chart)[0]))
      .flatMap(throughDots)
    const at = families.flatMap(({ x }) => [...x])
    const planned: Mark = {
      kind: 'rules',
      name: { key: 'theta', label: 'This experiment' },
      style: GUIDE_STYLE,
      axis: 'x',
      at,
    }
    const scheduled = plotted.filter(({ point }) => typeof point.theta !== 'number')
    const singles = trajectoryLines(chart, eachPoint(scheduled), (one, kept) =>
      pathOf(chart, one, kept, kept.x),
    )
    const paths = [...singles.lines, ...loops(chart, scheduled)]
    const aliasing = envelopeWords(scheduled, paths, `${envelopeName('x', scheduled)}`)
    const split = 'Some ensembles have trajectories in both wells, so their mean lies between the branches.'
    return {
      x: { label: 'θ', fromZero: true },
      y: { label: 'x' },
      marks: [
        ...drawn.flatMap((force) => diagram(hottest, force)),
        ...paths,
        ...(dots.length === 0 && at.length > 0 ? [planned] : dots),
      ],
      notes: [...aliasing.notes, ...singles.notes, ...notes],
      remarks: [...aliasing.remarks, ...ofForce, ...(plotted.some(inBothWells) ? [split] : [])],
    }
  },
}
