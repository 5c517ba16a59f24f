import { expect, it } from 'vitest'
import { parseExperiment } from './experiment/parse'
import { expandPoints } from './experiment/point'
import { KERNEL_NAMES } from './stochastic/kernels'
import { simulate } from './stochastic/simulate'
import { openKernel } from './stochastic/wasm'
import { solveTheory } from './theory/registry'
import { newMemory, threadMemory } from './thread-memory'

const pointFor = (algorithm) =>
  expandPoints(
    parseExperiment({
      methods: ['stochastic', 'macroscopic'],
      model: { theta: 0.8, delta: 0.2, drive_amplitude: 0.01, drive_frequency: 1 },
      initial: { x0: 0.25, r: 0.2 },
      time: { end: 10, samples: 11 },
      stochastic: { spins: 5000, trajectories: 4, seed: 1, algorithm },
    }),
  )[0]

it.each(KERNEL_NAMES)('lets %s and a theory take turns in one memory', (algorithm) => {
  const point = pointFor(algorithm)
  const [simulated, solved] = [simulate(point), solveTheory('macroscopic', point)]
  const kernel = openKernel(algorithm, threadMemory())
  for (let turn = 0; turn < 2; turn++) {
    expect(simulate(point, kernel)).toEqual(simulated)
    expect(solveTheory('macroscopic', point)).toEqual(solved)
  }
})

it.each(KERNEL_NAMES)('keeps the constants of %s clear of those of the routines', (algorithm) => {
  const bytes = new Uint8Array(openKernel(algorithm, newMemory()).memory.buffer, 2 ** 15, 2 ** 15)
  expect(bytes.some(Boolean)).toBe(false)
})
