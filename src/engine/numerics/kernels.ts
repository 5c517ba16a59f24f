import { wasmBase64 } from './wasm.generated'

type Kernel = (...values: number[]) => number

type KernelName =
  | ('exp' | 'expm1' | 'log' | 'sin' | 'cos' | 'tanh' | 'asin' | 'atan2')
  | ('combine' | 'norm' | 'firstFreeByte')
  | ('driftSites' | 'factorSites' | 'solveSites')
  | ('driftModes' | 'sumModes' | 'factorModes' | 'solveModes')

/** The exports of ./assembly, where each is described. */
export type Kernels = Record<KernelName, Kernel> & { memory: WebAssembly.Memory }

let instance: Kernels | undefined

function instantiate(): Kernels {
  const binary = Uint8Array.from(atob(wasmBase64), (character) => character.charCodeAt(0))
  return { ...new WebAssembly.Instance(new WebAssembly.Module(binary)).exports } as Kernels
}

/** One instance for each thread, made when first needed. */
export function kernels(): Kernels {
  return (instance ??= instantiate())
}
