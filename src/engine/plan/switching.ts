import type { Planner } from './planner'

export const switching: Planner = { setUp() {}, scatter: () => 1 }
