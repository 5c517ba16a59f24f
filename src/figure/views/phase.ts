import { evenIndices } from '../../engine/collections'
import type { Chart } from '../../engine/experiment/charts'
import { longestGap } from '../../engine/experiment/samples'
import { isForced } from '../../engine/laws/conditions'
import { lastReached } from '../../engine/measure/series'
import type { Curves } from '../../engine/model/observables'
import {
  aliasingWords,
  amplitudeOf,
  centreOf,
  isAliased,
  isSparse,
  missesDrive,
  resolvedSamples,
} from '../aliasing'
import type { Line } from '../figure'
import { withForce } from '../quantities'
import { eachPoint, methodLook, type Plotted, type View } from '../scene'
import { trajectoryLines } from '../trajectories'

/** With fewer than about ten samples in a period, an orbit is drawn as a polygon. */
const LONGEST_SMOOTH_STEP = 0.65
const ORBITS = 9
const CORNERS = 96

/** The circle of radius R about (C₁ + f, 0), clockwise as the oscillator runs, at a few evenly spread samples. */
function orbits(centre: Float64Array, radius: Float64Array): Pick<Line, 'x' | 'y'> {
  const points = evenIndices(lastReached(radius) + 1, ORBITS).flatMap((i) => [
    ...Array.from({ length: CORNERS + 1 }, (_, corner) => {
      const angle = (2 * Math.PI * corner) / CORNERS
      return [centre[i] + radius[i] * Math.cos(angle), -radius[i] * Math.sin(angle)]
    }),
    [NaN, NaN],
  ])
  return { x: Float64Array.from(points, ([x]) => x), y: Float64Array.from(points, ([, v]) => v) }
}

function pathOf(chart: Chart, one: Plotted, curves: Curves, x: Float64Array, v: Float64Array) {
  const path = { x, y: v, winding: true }
  if (!isAliased(chart, one, curves, 'v')) return path
  const forced = withForce(one, curves)
  const [centre, radius] = [centreOf(forced, 'x'), !missesDrive(one) && amplitudeOf(forced)]
  if (!radius || !centre) return { ...path, unjoined: true, aliased: true }
  const resolved = resolvedSamples(one)
  const later = orbits(centre.subarray(resolved), radius.subarray(resolved))
  const joined = (early: Float64Array, rest: Float64Array) =>
    resolved > 0 ? Float64Array.from([...early.subarray(0, resolved), NaN, ...rest]) : rest
  return { ...path, x: joined(x, later.x), y: joined(v, later.y), aliased: true }
}

export const phase: View = {
  label: 'Phase portrait',
  options: () => ['single_trajectories'],
  draw({ chart, plotted }) {
    const families = eachPoint(plotted)
    const means = families.flatMap((family) =>
      family.series.flatMap(({ method, columns }): Line[] => {
        const path = columns.x && columns.v && pathOf(chart, family, columns, columns.x, columns.v)
        return path ? [{ kind: 'line', ...methodLook(method, family.variant), ...path, directed: true }] : []
      }),
    )
    const singles = trajectoryLines(chart, families, (one, kept) => pathOf(chart, one, kept, kept.x, kept.v))
    const marks = [...singles.lines, ...means]
    const aliased = marks.filter((line) => 'aliased' in line)
    const centre = plotted.some(({ point }) => isForced(point)) ? 'C₁ + f' : 'C₁'
    const drawn = aliased.every(({ unjoined }) => unjoined)
      ? 'they are left unjoined'
      : `the orbit of radius R about x = ${centre} is drawn at up to ${ORBITS} evenly spread times`
    const { notes = [], remarks = [] } = aliased.length > 0 ? aliasingWords(plotted, drawn) : {}
    if (
      plotted.some(
        (one) => longestGap(one.point) > LONGEST_SMOOTH_STEP && !isSparse(one) && !one.point.clamped,
      )
    ) {
      notes.push('The samples are too far apart for smooth orbits. Ask for at least two in each unit of t.')
    }
    return { x: { label: 'x' }, y: { label: 'v' }, marks, notes: [...singles.notes, ...notes], remarks }
  },
}
