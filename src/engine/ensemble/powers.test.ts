import { describe, expect, it } from 'vitest'
import { parseExperiment } from '../experiment/parse'
import { expandPoints } from '../experiment/point'
import { POWERS, rowOf } from '../result'
import { Driver } from '../stochastic/driver'
import { simulate } from '../stochastic/simulate'
import { Simulation } from '../stochastic/simulation'
import { openKernel } from '../stochastic/wasm'

const pointOf = (stochastic, samples = 8) =>
  expandPoints(
    parseExperiment({
      model: { theta: 1.5, delta: 0.5 },
      initial: { x0: 0.3, r: 0.1 },
      time: { end: 4, samples },
      stochastic: { seed: 3, ...stochastic },
    }),
  )[0]

/** A few units at a time, from where an earlier ensemble ended. */
function extended(point, earlier) {
  const simulation = new Simulation(point, earlier)
  for (let assignment; (assignment = simulation.assign(7));) {
    const driver = new Driver(openKernel(simulation.plan.algorithm), assignment)
    while (!driver.work());
    simulation.receive(assignment, driver.report())
  }
  return simulation.series().ensemble
}

describe('the groups’ powers', () => {
  it.each([
    ['modes', 50, 2100],
    ['split', 50, 9],
    ['multispin', 50, 9],
  ])(
    'add up to those of the trajectories under %s, with %d spins and %d samples',
    (algorithm, spins, samples) => {
      const { groups, kept } = simulate(
        pointOf({ algorithm, spins, trajectories: 40, keep: 40 }, samples),
      ).ensemble
      const last = ({ rows, ...table }) => Array.from({ length: rows }, (_, row) => rowOf(table, row).at(-1))
      const total = (values, power = 1) => values.reduce((sum, value) => sum + value ** power, 0)
      for (const name of POWERS) {
        const [variable, power] = name.split('_')
        expect(total(last(groups[name])), name).toBeCloseTo(
          total(last(kept[variable]), power === 'fourth' ? 4 : 2),
          6,
        )
      }
    },
  )

  it.each([100, 1e15])('have the same bytes when a few trajectories of %d spins are added to', (spins) => {
    const [few, many] = [5, 40].map((trajectories) => pointOf({ spins, trajectories, step: 0.05 }))
    const { ensemble } = simulate(few)
    expect(ensemble.groups.x_squared).toBeUndefined()
    const { groups } = simulate(many).ensemble
    expect(groups.x_fourth).toBeDefined()
    expect(extended(many, ensemble).groups).toEqual(groups)
  })

  it('are dropped, not left to cover some trajectories only, when an earlier version began the run', () => {
    const { ensemble } = simulate(pointOf({ spins: 100, trajectories: 20 }))
    for (const name of POWERS) delete ensemble.groups[name]
    const { groups } = extended(pointOf({ spins: 100, trajectories: 30 }), ensemble)
    expect(Object.keys(groups)).toEqual(['t', 'x', 'v', 'c1', 'count'])
  })
})
