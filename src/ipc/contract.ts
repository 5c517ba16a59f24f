import { z } from 'zod'
import { USUAL_MOST_TASKS } from '../engine/job-array'
import { layoutSchema } from '../engine/layout'
import type { Chunk } from './chunks'
import type { Command } from './commands'
import { THEMES, type Notice, type QueueView, type WorkspaceView } from './views'

const nothing = z.undefined()
const id = z.string().min(1).max(200)
const entry = z.strictObject({ entry: id })
/** Which of an entry's two sets of numbers is on screen. */
const shown = z.enum(['results', 'preview'])
const text = z.strictObject({ entry: id, shown, format: z.enum(['toml', 'methods']) })
/** Whoever handles it calls `parseExperiment`, whose messages name the key at fault. */
const experiment = z.record(z.string(), z.unknown())

/** Every request that the window may make, with the shape that the main process holds it to. */
export const REQUESTS = {
  connect: nothing,
  newProject: z.strictObject({ experiment }),
  open: z.strictObject({ path: z.string().min(1).max(4096).optional() }),
  switchProject: z.strictObject({ project: id }),
  save: z.strictObject({ as: z.boolean() }),
  editCopy: nothing,

  add: z.strictObject({ experiments: z.array(experiment).min(1).max(100), after: id.optional() }),
  edit: z.strictObject({ entry: id, experiment }),
  /** An edit that the program proposed. `done` says what it changes. */
  remedy: z.strictObject({ entry: id, experiment, done: z.string().max(1000) }),
  remove: entry,
  setLayout: z.strictObject({ layout: layoutSchema.optional() }),
  undo: nothing,
  redo: nothing,

  run: entry,
  addTrajectories: z.strictObject({ entry: id, total: z.number() }),
  cancel: z.strictObject({ job: id }),
  move: z.strictObject({ job: id, to: z.int().min(0) }),
  setPaused: z.boolean(),
  setWorkers: z.int().min(1).max(1024),

  preview: z.strictObject({ experiment, simulationMs: z.number().min(0) }),
  fetch: z.strictObject({ source: id, fresh: z.boolean() }),

  tables: nothing,
  exportTable: z.strictObject({ entry: id, shown, table: id, chart: z.int().min(0).optional() }),
  exportText: text,
  exportFigure: z.strictObject({
    /** Absent for a figure that is not of one entry. */
    of: z.strictObject({ entry: id, shown }).optional(),
    name: z.string().max(2000),
    format: z.enum(['svg', 'pdf', 'png']),
    data: z.instanceof<typeof Uint8Array<ArrayBufferLike>>(Uint8Array),
    /** The warnings on what it shows, which the figure itself does not hold. */
    caveats: z.array(z.string()).optional(),
  }),
  exportCluster: z.strictObject({ entry: id, tasks: z.int().min(1).max(USUAL_MOST_TASKS) }),
  copy: text,
  methodsParagraph: entry,

  setTheme: z.enum(THEMES),
  openLog: nothing,
}

export type Shown = z.output<typeof shown>

export type Request = keyof typeof REQUESTS

export type Argument<Name extends Request> = z.output<(typeof REQUESTS)[Name]>

interface Replies {
  /** With the notices, and the entry to reveal, that came before the page. */
  connect: { workspace: WorkspaceView; queue: QueueView; notices: Notice[]; entry?: string }
  /** The new entries' ids. */
  add: string[]
  /** False if a newer preview took its place. */
  preview: boolean
  /** The next part of what changed in a result since the window last fetched it. */
  fetch: Chunk
  tables: { name: string; help: string }[]
  methodsParagraph: string
}

export type Reply<Name extends Request> = Name extends keyof Replies ? Replies[Name] : void

export type Handlers = { [Name in Request]: (argument: Argument<Name>) => Reply<Name> | Promise<Reply<Name>> }

/** The `source` to fetch for the latest preview. Any other source is an entry's id. */
export const PREVIEW = 'preview'

/** What the main process tells the window unasked. */
export interface Events {
  workspace: WorkspaceView
  queue: QueueView
  command: Command
  notice: Notice
  /** Brings the project's experiments into view, and this one if it is named. */
  reveal: { entry?: string }
}

/** Errors cross as text, because Electron would wrap a thrown one in words of its own. */
export type Outcome<Value> = { value: Value; error?: undefined } | { error: string }

/** All that the window can reach of the outside world, as `window.glauber`. */
export interface Bridge {
  request<Name extends Request>(name: Name, argument: Argument<Name>): Promise<Outcome<Reply<Name>>>
  on<Name extends keyof Events>(name: Name, listener: (event: Events[Name]) => void): void
  pathOf(file: File): string
}
