// The bias of the splitting.
import { loadSource } from './measure.mjs'

const { biasByStep, biasInErrors, CASES, STEPS } = await loadSource(
  'src/engine/stochastic/step.test-support.ts',
)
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
