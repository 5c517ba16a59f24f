import { threadMemory } from '../thread-memory'
import { wasmBase64 } from './wasm.generated'

type Routine = (...values: number[]) => number

type RoutineName =
  | ('exp' | 'expm1' | 'log' | 'log1p' | 'pow' | 'sin' | 'cos' | 'tanh' | 'asin' | 'atan2')
  | ('combine' | 'norm' | 'firstFreeByte')
  | ('driftSites' | 'factorSites' | 'solveSites')
  | ('driftModes' | 'sumModes' | 'factorModes' | 'solveModes')
  | ('setUpNoise' | 'driftNoise' | 'sumGroups' | 'sumPairs')
  | ('noiseResolventLength' | 'factorNoise' | 'solveNoise')

/** The exports of ./assembly, where each is described. */
export type Routines = Record<RoutineName, Routine> & { memory: WebAssembly.Memory }

let instance: Routines | undefined

function instantiate(): Routines {
  const binary = Uint8Array.from(atob(wasmBase64), (character) => character.charCodeAt(0))
  const imports = { env: { memory: threadMemory() } }
  return { ...new WebAssembly.Instance(new WebAssembly.Module(binary), imports).exports } as Routines
}

/** One instance for each thread, made when first needed. */
export function routines(): Routines {
  return (instance ??= instantiate())
}
