import type { Chart, ViewName } from '../../engine/experiment/charts'
import type { View } from '../scene'
import { bifurcation } from './bifurcation'
import { distribution } from './distribution'
import { entropy } from './entropy'
import { escape } from './escape'
import { escapeMedian } from './escape-median'
import { phase } from './phase'
import { potential } from './potential'
import { profile } from './profile'
import { residuals } from './residuals'
import { summary } from './summary'
import { time } from './time'

export const VIEWS: Record<ViewName, View> = {
  time,
  phase,
  residuals,
  profile,
  summary,
  bifurcation,
  potential,
  distribution,
  entropy,
  escape,
  'escape-median': escapeMedian,
}

export function optionsOf(chart: Chart): (keyof Chart)[] {
  return VIEWS[chart.view].options(chart)
}
