import type { Point } from '../experiment/point'
import { matrix, type Ensemble, type Groups, type Matrix } from '../result'
import { FOURTH_GRID, layoutOf } from './layout'
import { axesOf, isPrecise } from './moments'

/** To the nearest multiple of `grid`, as the kernels round. */
const rounded = (term: number, grid: number) => term + 3 * 2 ** 51 * grid - 3 * 2 ** 51 * grid

/** What a double loses of a square. */
function squareError(value: number): number {
  const wide = value * 134217729
  const high = wide - (wide - value)
  return high * high - value * value + (value + high) * (value - high)
}

type Grouped = Pick<Ensemble, 'groups' | 'independent'>

/** While no group has two trajectories the powers are not stored, since they follow from the values. */
const powersFollow = ({ groups, independent }: Grouped) =>
  independent && groups.count.data.every((count) => count <= 1)

/** True of a larger ensemble that an earlier version began. */
export const lacksPowers = (ensemble: Grouped): boolean =>
  !ensemble.groups.x_squared && !powersFollow(ensemble)

/** The groups with their powers, unless they lack them. These are the very terms that `addToGroup` would have added. */
export function groupsWithPowers(point: Point, ensemble: Grouped): Groups {
  const { groups } = ensemble
  if (groups.x_squared || !powersFollow(ensemble)) return groups
  const { groupGrid, powerParts } = layoutOf(point)
  const axes = axesOf(point)
  const { rows, columns, data: x } = groups.x

  function squared(name: 'x' | 'v' | 'c1'): Matrix {
    const table = matrix(2 * rows, columns)
    const grid = axes[name].scale ** 2 * groupGrid
    groups[name].data.forEach((value, i) => {
      const lost = isPrecise(point) ? squareError(value) : 0
      const coarse = (table.data[i] = rounded(value * value + lost, grid))
      table.data[x.length + i] = rounded(value * value - coarse + lost, grid * groupGrid)
    })
    return table
  }

  const fourth = matrix(powerParts.x_fourth * rows, columns)
  x.forEach((value, i) => {
    let [rest, grid] = [value * value * (value * value), axes.x.scale ** 4]
    for (let at = i; at < fourth.data.length; at += x.length)
      rest -= fourth.data[at] = rounded(rest, (grid *= FOURTH_GRID))
  })
  return {
    ...groups,
    x_squared: squared('x'),
    v_squared: squared('v'),
    c1_squared: squared('c1'),
    x_fourth: fourth,
  }
}
