import { expect, it } from 'vitest'
import { solveTheory } from '../theory/registry'
import { simulate } from './simulate'
import {
  biasByStep,
  biasInErrors,
  CASES,
  MODES_CASES,
  MODES_SIZES,
  modesBiasInErrors,
  pointOf,
  splitLimit,
} from './step.test-support'

it('has a bias of second order in the step', () => {
  const [long, middle, short] = biasByStep()
  expect(Math.log2(long / middle)).toBeCloseTo(2, 1)
  expect(Math.log2(middle / short)).toBeCloseTo(2, 1)
})

it.each(['split', 'multispin'])('is the bias that %s really has', (algorithm) => {
  const size =
    algorithm === 'split' ? { spins: 2e6, trajectories: 30 } : { spins: 1e5, trajectories: 128 * 30 }
  const point = pointOf(0.9, 1, { x0: 1.5, r: 0.2 }, 8, { algorithm, step: 1, ...size }, 3)
  const { columns, notes } = simulate(point)
  const distance = (x) => Math.abs(columns.x[1] - x) / columns.x_sem[1]
  expect(distance(splitLimit(point, 1).x[1])).toBeLessThan(4)
  expect(distance(solveTheory('macroscopic', point).columns.x[1])).toBeGreaterThan(20)
  expect(notes.join()).toContain('may bias')
})

it.each(CASES)('keeps the default step’s bias below the sampling error: $name', ({ point }) => {
  expect(biasInErrors(point)).toBeLessThan(1)
})

it.each(MODES_CASES)('keeps the bias of modes below the sampling error at every N: $name', ({ point }) => {
  for (const spins of MODES_SIZES) expect(modesBiasInErrors(point, spins), `N = ${spins}`).toBeLessThan(1)
})
