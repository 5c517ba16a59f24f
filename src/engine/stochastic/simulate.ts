import type { Point } from '../experiment/point'
import type { Series } from '../result'
import { Account } from './account'
import { Driver } from './driver'
import { openMachine, type Kernels } from './machine'

/** Simulates one point from start to end on this thread. The numbers are those that the runner gives. */
export function simulate(point: Point, machine: Kernels = openMachine()): Series {
  const account = new Account(point)
  for (let assignment; (assignment = account.assign(Infinity));) {
    const driver = new Driver(machine, assignment)
    while (!driver.work());
    account.receive(assignment, driver.report())
  }
  return account.series()
}
