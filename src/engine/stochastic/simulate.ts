import type { Point } from '../experiment/point'
import type { Series } from '../result'
import { Driver } from './driver'
import { Simulation } from './simulation'
import { openKernel, type Kernel } from './wasm'

/** Simulates one point from start to end on this thread. The numbers are those that the runner gives. */
export function simulate(point: Point, given?: Kernel): Series {
  const simulation = new Simulation(point)
  const kernel = given ?? openKernel(simulation.plan.algorithm)
  for (let assignment; (assignment = simulation.assign(Infinity));) {
    const driver = new Driver(kernel, assignment)
    while (!driver.work());
    simulation.receive(assignment, driver.report())
  }
  return simulation.series() as Series
}
