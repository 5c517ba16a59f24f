export * from './elementary'
export * from './modes'
export { driftNoise, setUpNoise, sumGroups, sumPairs } from './noise'
export * from './noise-resolvent'
export * from './sites'
export * from './vectors'

export function firstFreeByte(): usize {
  // Below this lie flags that a kernel expects to find as it left them: see thread-memory.ts.
  return 1 << 20
}
