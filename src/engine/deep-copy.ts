/** A deep copy in which `replace` may stand in for any object. Keys are read one at a time, as they are copied. */
export function deepCopy(value: unknown, replace: (part: object) => unknown): unknown {
  if (typeof value !== 'object' || value === null) return value
  const replaced = replace(value)
  if (replaced) return replaced
  if (Array.isArray(value)) return value.map((item) => deepCopy(item, replace))
  return Object.fromEntries(
    Object.keys(value).map((key) => [key, deepCopy(value[key as keyof object], replace)]),
  )
}
