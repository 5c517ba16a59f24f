import { z } from 'zod'
import { chartsOf, MOST_CHARTS } from './experiment/charts'
import { count, listOf, oneOf } from './experiment/field'
import type { Experiment } from './experiment/schema'

/** One for each letter. */
export const MOST_PANELS = 26
export const MOST_COLUMNS = 4

/** The column widths of the Physical Review, in millimetres. */
export const WIDTHS = { single: 86, wide: 129, double: 178 }
export const WIDTH_NAMES = Object.keys(WIDTHS) as (keyof typeof WIDTHS)[]

/** A project's multi-panel figure. A panel is an experiment's id, and one of its charts counting from 1. */
export const layoutSchema = z.strictObject({
  panels: listOf(z.strictObject({ experiment: z.string(), chart: count(1, MOST_CHARTS) }), MOST_PANELS),
  columns: count(1, MOST_COLUMNS).optional(),
  width: oneOf(WIDTH_NAMES).optional(),
})

export type Layout = z.output<typeof layoutSchema>
export type Panel = Layout['panels'][number]

type Charted = { id: string; experiment: Experiment }

/** Every chart of these experiments, in order. */
export function allPanels(entries: Charted[]): Panel[] {
  return entries.flatMap(({ id, experiment }) =>
    chartsOf(experiment).map((_, i) => ({ experiment: id, chart: i + 1 })),
  )
}

export function samePanel(a: Panel, b: Panel): boolean {
  return a.experiment === b.experiment && a.chart === b.chart
}

/** Those whose charts exist. A layout keeps the panels of a deleted experiment, since Undo may bring it back. */
export function presentPanels(panels: Panel[], entries: Charted[]): Panel[] {
  const all = allPanels(entries)
  return panels.filter((panel) => all.some((one) => samePanel(one, panel)))
}

/** The layout renumbered, so that each panel keeps its chart when another chart is removed or put back. */
export function renumbered(layout: Layout, before: Charted[], after: Charted[]): Layout | undefined {
  const panels = layout.panels.flatMap((panel) => {
    const [old, now] = [before, after].map((entries) => entries.find(({ id }) => id === panel.experiment))
    if (!old || !now) return panel
    const [was, is] = [chartsOf(old.experiment), chartsOf(now.experiment)]
    const added = is.length - was.length
    if (Math.abs(added) !== 1) return panel
    const changed = was.findIndex((chart, i) => JSON.stringify(chart) !== JSON.stringify(is[i])) + 1
    if (changed === 0 || panel.chart < changed) return panel
    return added < 0 && panel.chart === changed ? [] : { ...panel, chart: panel.chart + added }
  })
  if (panels.length === layout.panels.length && panels.every((panel, i) => panel === layout.panels[i]))
    return layout
  return panels.length > 0 ? { ...layout, panels } : undefined
}
