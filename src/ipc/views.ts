import type { Experiment } from '../engine/experiment/schema'
import type { Layout } from '../engine/layout'
import type { Progress } from '../engine/progress'
import type { Result } from '../engine/result'

export interface EntryView {
  id: string
  experiment: Experiment
  /** Changes when something other than the form changes the experiment, so that the form reloads it. */
  revision: number
  /** The stored result, without its numbers. `version` differs for every result. */
  result?: Pick<Result, 'experiment' | 'state' | 'shard'> & { version: number }
}

export interface ProjectSummary {
  id: string
  name: string
  path?: string
  unsaved: boolean
}

export interface ProjectView extends ProjectSummary {
  entries: EntryView[]
  layout?: Layout
  /** Set if another process held the file when it was opened, with who holds it now. */
  readOnly?: { holder?: string }
  /** What the user should know of its file. */
  warning?: string
  /** What Undo and Redo would do. */
  undo?: string
  redo?: string
}

export interface JobView {
  id: string
  project: string
  entry: string
  title: string
  /** Of the experiment as it was queued. The form may have changed since. */
  fingerprint: string
  state: 'waiting' | 'running' | 'paused' | 'failed'
  /** Whether it has finished or been stopped, and its result is being stored. */
  ending: boolean
  progress?: Progress
  error?: string
  /** Goes up whenever there are new numbers to fetch. Zero before the first. */
  version: number
}

export interface QueueView {
  jobs: JobView[]
  paused: boolean
  workers: number
  cores: number
}

export const THEMES = ['system', 'light', 'dark'] as const

export type Theme = (typeof THEMES)[number]

export interface WorkspaceView {
  project: ProjectView
  /** Projects held open behind this one, because they have runs queued or results to save. */
  others: ProjectSummary[]
  recent: string[]
  dark: boolean
}

export interface Notice {
  kind: 'info' | 'warning' | 'error'
  text: string
  /** A button beside the text, which takes back what it tells of. */
  offer?: 'undo' | 'redo'
}
