import { allPanels, type Layout } from '../layout'
import type { Entry } from '../result'

/** Where the paper's panels are not simply every chart in order: their places in that order, from 0. */
const ORDERS: Record<number, number[] | undefined> = {
  // The simulation is an experiment of its own, and is panel (f).
  3: [0, 1, 2, 3, 4, 7, 5, 6],
  6: [0],
}

/** A figure of the paper, lettered as its caption is, from the entries of its gallery item. */
export function paperLayout(figure: number | undefined, entries: Entry[]): Layout {
  const all = allPanels(entries)
  return { panels: ORDERS[figure ?? 0]?.map((place) => all[place]) ?? all }
}
