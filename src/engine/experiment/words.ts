import { METHODS, type MethodName } from '../model/methods'
import { PARAMETERS, type ParameterName } from '../model/parameters'

/** How a message names the parts of an experiment, so that it is worded once for a file and for the form. */
export interface Words {
  parameter(name: ParameterName): string
  method(name: MethodName): string
}

/** "Temperature θ". */
export function nameOf({ symbol, label }: { symbol?: string; label: string }): string {
  return symbol ? `${label} ${symbol}` : label
}

/** As an experiment file has them: model.theta, linear-noise. */
export const IN_KEYS: Words = {
  parameter: (name) => PARAMETERS[name].key,
  method: (name) => name,
}

/** As the window's form shows them: Temperature θ, Linear noise. */
export const IN_LABELS: Words = {
  parameter: (name) => nameOf(PARAMETERS[name]),
  method: (name) => METHODS[name].label,
}
