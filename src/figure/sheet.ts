import { chartsOf } from '../engine/experiment/charts'
import { InputError } from '../engine/input-error'
import type { Layout } from '../engine/layout'
import type { Entry } from '../engine/result'
import { figureOf, sourceOf } from './build'
import type { Sheet } from './figure'
import { differences, TELLING } from './labels'
import { panelLetter } from './panels'
import { mostPoints, selectionOf } from './scene'
import { VIEWS } from './views/registry'

/** Panels that differ in more parameters go by their experiments' titles. */
const MOST_IN_TITLE = 3

/** Three panels make a row, and more make a block that is about as tall as it is wide. */
function defaultColumns(panels: number): number {
  return panels === 3 || panels > 8 ? 3 : Math.min(panels, 2)
}

/** The figure that a layout makes of a project's charts. */
export function buildSheet({ panels, columns }: Layout, entries: Entry[]): Sheet {
  const subjects = panels.map(({ experiment, chart }, index) => {
    const entry = entries.find(({ id }) => id === experiment)
    const found = entry && chartsOf(entry.experiment)[chart - 1]
    if (!found)
      throw new InputError(
        `The chart of panel (${panelLetter(index)}) is no longer in the project. Choose the panels again.`,
      )
    const selection = selectionOf(found, sourceOf(entry).experiment, mostPoints(VIEWS[found.view]))
    return { ...selection, title: found.title, figure: figureOf(found, entry, entries) }
  })
  const lists = differences(subjects, [...TELLING, 'stretch'])
  const brief = lists.every((list) => list.split(', ').length <= MOST_IN_TITLE)
  return {
    heading: [...new Set(subjects.map(({ experiment }) => experiment.title))].join('; '),
    columns: columns ?? defaultColumns(panels.length),
    panels: subjects.map(({ figure, title }, i) => ({
      figure,
      title: title ?? (brief ? lists[i] : figure.heading),
    })),
  }
}
