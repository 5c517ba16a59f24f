const memory = new WeakMap<object, Map<string, { inputs: unknown[]; value: unknown }>>()

/**
 * The last value computed under this name for `owner`, unless an input differs. A figure is built anew at
 * every zoom and every live update, while most of its million-sample arrays stay as they were.
 */
export function remembered<Value>(
  owner: object,
  name: string,
  inputs: unknown[],
  compute: () => Value,
): Value {
  const entries = memory.get(owner) ?? new Map()
  memory.set(owner, entries)
  const entry = entries.get(name)
  if (entry && inputs.every((input, i) => Object.is(input, entry.inputs[i]))) return entry.value
  const value = compute()
  entries.set(name, { inputs, value })
  return value
}
