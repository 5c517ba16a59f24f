export * from './elementary'
export * from './modes'
export { driftNoise, setUpNoise, sumGroups, sumPairs } from './noise'
export * from './noise-resolvent'
export * from './sites'
export * from './vectors'

export function firstFreeByte(): usize {
  return (__heap_base + 63) & ~63
}
