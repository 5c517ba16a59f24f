// Lets tests reach the generators.
import { poisson } from './poisson'
import { fill } from './random'
import { MAIN_STREAM, WORKSPACE } from './state'

export { philox } from './random'
export { MAIN_STREAM, WORKSPACE } from './state'

export function drawWords(vectors: i32): void {
  fill(MAIN_STREAM, WORKSPACE, vectors)
}

export function drawPoisson(mean: f64): f64 {
  return <f64>poisson(MAIN_STREAM, mean)
}
