import { logBinomial, wallLaw, type WallLaw } from '../../equilibrium/walls'
import { forceAt } from '../../experiment/force'
import type { Point } from '../../experiment/point'
import { valueAt } from '../../experiment/schedule'
import { lawAllows } from '../../laws/laws'
import { printNumber } from '../../print'
import type { Ensemble } from '../../result'
import { rowsOf, type Findings, type Measurement } from '../measurement'

/** A coarse-grained estimate of the relative entropy H to equilibrium, in nats, at each snapshot. */
export interface Entropy {
  t: Float64Array
  /** NaN where no trajectory has arrived. */
  value: Float64Array
  /** One standard error, for independent trajectories. */
  error: Float64Array
  /** What the estimate averages for as many independent trajectories drawn from equilibrium itself. */
  floor: Float64Array
  /** Says what the estimate is, to be shown with it. */
  note: string
}

const TRAJECTORIES_PER_CELL = 20
const MOST_ORDER_CELLS = 32
const MOST_ENERGY_CELLS = 8

/** Cells in C₁ of about equal probability; fewer where single values of C₁ outweigh a cell. */
function orderCells({ c1, probability }: WallLaw, wanted: number): { edges: number[]; shares: number[] } {
  const edges: number[] = []
  const shares: number[] = []
  let below = 0
  let current = -1
  probability.forEach((share, i) => {
    const cell = Math.min(wanted - 1, Math.floor(wanted * (below + share / 2)))
    // A value that is all but impossible does not open a cell.
    if (cell > current && share > 1e-12) {
      if (current >= 0) edges.push((c1[i - 1] + c1[i]) / 2)
      shares.push(0)
      current = cell
    }
    if (shares.length > 0) shares[shares.length - 1] += share
    below += share
  })
  return { edges, shares }
}

/** The mean of (m/n) ln(m/np) for a binomial count m. */
function samplingBias(n: number, p: number): number {
  if (p > 1 - 1e-12) return 0
  if (n * p > 50) return (1 - p) / (2 * n) + (1 / p - p) / (12 * n * n)
  let sum = 0
  for (let m = 1; m <= Math.min(n, 20 + 3 * n * p); m++) {
    const chance = Math.exp(logBinomial(n, m) + m * Math.log(p) + (n - m) * Math.log1p(-p))
    sum += chance * (m / n) * Math.log(m / (n * p))
  }
  return sum
}

/**
 * Counts the trajectories in cells of C₁ and of the energy E = ((x − C₁ − f)² + v²) N/2θ. In equilibrium E is
 * exponential with mean 1 and independent of C₁, and the free rotation changes neither, so the estimate does
 * not ring with the oscillator. Coarse-graining can only lower H. θ and f are those of the moment. A clamped oscillator
 * has no energy to count.
 */
export function relativeEntropy(point: Point, { snapshots, independent }: Ensemble): Entropy {
  const { t, x, v, c1 } = snapshots
  const affordable = x.rows / TRAJECTORIES_PER_CELL
  const energies = point.clamped
    ? 1
    : Math.max(2, Math.min(MOST_ENERGY_CELLS, Math.floor(Math.sqrt(affordable / 4))))
  const orders = Math.max(2, Math.min(MOST_ORDER_CELLS, 2 * Math.floor(affordable / energies / 2)))
  const value = new Float64Array(t.length).fill(NaN)
  const [error, floor] = [value.slice(), value.slice()]
  let cells: (ReturnType<typeof orderCells> & { theta: number; force: number }) | undefined

  t.forEach((time, column) => {
    const theta = valueAt(point.theta, time)
    const force = forceAt(point, time)
    if (cells?.theta !== theta || cells.force !== force) {
      const law = point.clamped
        ? wallLaw(theta, point.spins, point.x0, 'clamped')
        : wallLaw(theta, point.spins, force, 'free')
      cells = { theta, force, ...orderCells(law, orders) }
    }
    const { edges, shares } = cells
    const counts = new Float64Array(shares.length * energies)
    let n = 0
    for (let at = column; at < x.data.length; at += x.columns) {
      const energy = (((x.data[at] - c1.data[at] - force) ** 2 + v.data[at] ** 2) * point.spins) / (2 * theta)
      if (Number.isNaN(energy)) continue
      let cell = 0
      while (cell < edges.length && c1.data[at] > edges[cell]) cell++
      counts[cell * energies + Math.min(energies - 1, Math.floor(energies * Math.exp(-energy)))]++
      n++
    }
    if (n === 0) return
    const expected = (cell: number) => (n * shares[Math.floor(cell / energies)]) / energies
    const [mean, square] = [1, 2].map((power) =>
      counts.reduce(
        (sum, m, cell) => (m > 0 ? sum + (m / n) * Math.log(m / expected(cell)) ** power : sum),
        0,
      ),
    )
    value[column] = mean
    error[column] = Math.sqrt(Math.max(0, square - mean * mean) / n)
    floor[column] = shares.reduce((sum, share) => sum + energies * samplingBias(n, share / energies), 0)
  })

  const grid = point.clamped ? `${orders} cells in C₁` : `${orders} × ${energies} cells in C₁ and energy`
  const correlated = independent
    ? ''
    : ' Trajectories under multispin are correlated, so the true floor is higher.'
  return {
    t,
    value,
    error,
    floor,
    note: `A coarse-grained estimate, on up to ${grid}.${correlated}`,
  }
}

export const entropy: Measurement<Findings & Entropy> = {
  numbers: { entropy: { label: 'Relative entropy at the end', views: ['entropy'] } },
  settings: [],
  simulated: true,
  needs: 'a simulation, and for a chart about 50 snapshots',
  isSetUp: ({ snapshots }) => snapshots > 1,
  find({ point, series: { ensemble } }) {
    if (!ensemble || !(point.clamped || lawAllows('exact-ring', point))) return undefined
    const found = relativeEntropy(point, ensemble)
    const [value = NaN, error, floor = NaN] = [found.value, found.error, found.floor].map((all) => all.at(-1))
    const details = { 'Sampling floor': printNumber(floor) }
    return {
      ...found,
      numbers: { entropy: { value, error: ensemble.independent ? error : undefined } },
      warnings: [],
      details,
      notes: [found.note],
    }
  },
  tables: {
    entropy: {
      help: 'a coarse-grained estimate of the relative entropy to equilibrium',
      header: ['t', 'coarse_grained_entropy', 'sampling_floor'],
      rows: ({ t, value, floor }) => rowsOf(t, value, floor),
    },
  },
}
