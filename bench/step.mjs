// The bias of the splitting, and of `modes`.
import { readFileSync } from 'node:fs'
import { inRepository, loadSource } from './measure.mjs'

const {
  biasByStep,
  biasInErrors,
  CASES,
  MODES_CASES,
  MODES_SIZES,
  modesBiasInErrors,
  modesSpreadBias,
  STEPS,
} = await loadSource('src/engine/stochastic/step.test-support.ts')
const { defaultStep } = await loadSource('src/engine/stochastic/step.ts')
const { formatNumber } = await loadSource('src/engine/experiment/field.ts')

export function benchOrder() {
  return biasByStep().map((bias, i, all) => ({
    Step: STEPS[i],
    'Largest bias': bias.toExponential(2),
    Order: i > 0 ? Math.log2(all[i - 1] / bias).toFixed(2) : '',
  }))
}

export function benchBias() {
  return CASES.map(({ name, point }) => ({
    Case: name,
    'θ, δ': `${point.theta}, ${point.delta}`,
    'N × trajectories': `${formatNumber(point.spins)} × ${formatNumber(point.trajectories)}`,
    'Default step': defaultStep(point),
    'Largest bias, in standard errors': biasInErrors(point).toFixed(2),
  }))
}

export function benchModesBias() {
  return MODES_CASES.map(({ name, point }) => ({
    Case: name,
    'θ, δ': `${point.theta}, ${point.delta}`,
    ...Object.fromEntries(
      MODES_SIZES.map((spins) => [`N = ${formatNumber(spins)}`, modesBiasInErrors(point, spins).toFixed(2)]),
    ),
  }))
}

export function benchModesSpread() {
  return JSON.parse(readFileSync(inRepository('test/reference/fluctuations.json'), 'utf8')).map(
    (reference) => {
      const [x, v, c1] = modesSpreadBias(reference, 40_000).map((share) => `${(100 * share).toFixed(1)}%`)
      return { Case: reference.name, N: formatNumber(reference.spec.stochastic.spins), x, v, 'C₁': c1 }
    },
  )
}
