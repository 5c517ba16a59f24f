import type { Chart, ViewName } from '../../engine/experiment/charts'
import type { View } from '../scene'
import { bifurcation } from './bifurcation'
import { delay } from './delay'
import { distribution } from './distribution'
import { entropy } from './entropy'
import { escape } from './escape'
import { escapeMedian } from './escape-median'
import { freeEnergy } from './free-energy'
import { loop } from './loop'
import { peakFrequency, qualityFactor } from './peak'
import { phase } from './phase'
import { potential } from './potential'
import { profile } from './profile'
import { residence } from './residence'
import { residuals } from './residuals'
import { responseGain, responsePhase } from './response'
import { autocorrelation, spectrum } from './spectrum'
import { summary } from './summary'
import { switching } from './switching'
import { time } from './time'
import { work } from './work'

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
  delay,
  loop,
  response: responseGain,
  'response-phase': responsePhase,
  work,
  'free-energy': freeEnergy,
  spectrum,
  autocorrelation,
  'peak-frequency': peakFrequency,
  'quality-factor': qualityFactor,
  switching,
  residence,
}

export function optionsOf(chart: Chart): (keyof Chart)[] {
  return VIEWS[chart.view].options(chart)
}
