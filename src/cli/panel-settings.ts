import { Option } from 'commander'
import { chartsOf } from '../engine/experiment/charts'
import { InputError } from '../engine/input-error'
import {
  allPanels,
  MOST_COLUMNS,
  MOST_PANELS,
  presentPanels,
  type Layout,
  type Panel,
} from '../engine/layout'
import type { Project } from '../engine/result'
import { chooseEntry, titleOf } from './entries'
import { numberOption } from './options'
import { warn } from './terminal'

export interface PanelOptions {
  panels?: true | string
  columns?: number
  width?: Layout['width']
  experiment?: string
}

export function panelOptions(): Option[] {
  return [
    new Option(
      '--panels [charts]',
      'several charts as one figure: the saved layout, or a list such as 1,2 or 1:1,2:1 (experiment:chart)',
    ).conflicts(['chart', 'view', 'quantity', 'reference', 'fit', 'from', 'to', 'set']),
    new Option('--columns <number>', 'how many panels stand in a row').argParser(
      numberOption(1, MOST_COLUMNS, 'whole number'),
    ),
  ]
}

function parsePanel(word: string, project: Project, { experiment }: PanelOptions): Panel {
  const [, owner = experiment, chart] = /^\s*(?:(\d+):)?(\d+)\s*$/.exec(word) ?? []
  if (!chart)
    throw new InputError(
      `--panels has "${word}". Give charts as in 1,2,3, or with their experiments as in 1:1,2:1.`,
    )
  const entry = chooseEntry(project, owner)
  const { length } = chartsOf(entry.experiment)
  if (Number(chart) < 1 || Number(chart) > length) {
    throw new InputError(`--panels has ${word}, but the charts of ${titleOf(entry)} number ${length}.`)
  }
  return { experiment: entry.id, chart: Number(chart) }
}

function chosenPanels(project: Project, options: PanelOptions): Layout {
  const { experiments, layout } = project
  if (typeof options.panels === 'string')
    return { panels: options.panels.split(',').map((word) => parsePanel(word, project, options)) }
  if (options.experiment !== undefined)
    return { panels: allPanels([chooseEntry(project, options.experiment)]) }
  if (!layout) return { panels: allPanels(experiments.filter(({ result }) => result)) }
  const panels = presentPanels(layout.panels, experiments)
  if (panels.length < layout.panels.length)
    warn('Some charts of the saved layout are no longer in the project, and are left out.')
  return { ...layout, panels }
}

/** The listed charts, or those of --experiment, or the saved layout, or else every chart that has results. */
export function chosenLayout(project: Project, options: PanelOptions): Layout {
  const { panels, columns, width } = chosenPanels(project, options)
  if (panels.length === 0 || panels.length > MOST_PANELS) {
    throw new InputError(
      `A figure has 1 to ${MOST_PANELS} panels, and this would have ${panels.length}. List them, as in --panels 1:1,2:1.`,
    )
  }
  return { panels, columns: options.columns ?? columns, width: options.width ?? width }
}
