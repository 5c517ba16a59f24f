// The measurements that gather along whole trajectories. Workers load these, and nothing else of a measurement.
import type { Gathering } from '../ensemble/totals'
import type { Totals } from '../result'
import { PERIOD_GATHERING } from './periods/gatherer'
import { SPECTRUM_GATHERING } from './spectrum/gatherer'
import { SWITCH_GATHERING } from './switching/gatherer'

const TABLE = { spectrum: SPECTRUM_GATHERING, switching: SWITCH_GATHERING, periods: PERIOD_GATHERING }

export type GatheredName = keyof typeof TABLE

/** An ensemble stores each under its name. */
export type GatheredTotals = { [Name in GatheredName]?: Totals & ReturnType<(typeof TABLE)[Name]['about']> }

export const GATHERED = Object.entries(TABLE) as [GatheredName, Gathering][]
