import { chartsOf } from '../engine/experiment/charts'
import { InputError } from '../engine/input-error'
import type { Layout } from '../engine/layout'
import type { Entry } from '../engine/result'
import { buildFigures, subjectOf } from './build'
import type { Sheet } from './figure'
import { differences, TELLING } from './labels'
import { panelLetter } from './panels'
import { mostPoints, selectionOf } from './scene'
import { VIEWS } from './views/registry'

/** Three panels make a row, and more make a block that is about as tall as it is wide. */
export function defaultColumns(panels: number): number {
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
    return subjectOf(found, entry, entries)
  })
  const selections = subjects.map(({ chart, source }) =>
    selectionOf(chart, source.experiment, mostPoints(VIEWS[chart.view])),
  )
  const captions = differences(selections, TELLING)
  return {
    heading: [...new Set(subjects.map(({ source }) => source.experiment.title))].join('; '),
    columns: columns ?? defaultColumns(panels.length),
    panels: buildFigures(subjects).map((figure, i) => ({
      figure,
      caption: subjects[i].chart.title ?? captions[i],
    })),
  }
}
