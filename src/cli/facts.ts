import { rounded } from '../engine/rounding'
import { aligned, print } from './terminal'

/** A number with its key in JSON and its meaning, with any unit, in words. */
export type Fact = [key: string, value: number, meaning: string]

export function printFacts(facts: Fact[], json: boolean | undefined): Promise<void> {
  if (json) return print(`${JSON.stringify(Object.fromEntries(facts), null, 2)}\n`)
  return print(aligned(facts.map(([key, value, meaning]) => [key, String(rounded(value, 7)), meaning])))
}
