import { existsSync } from 'node:fs'
import { mkdir, readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { z } from 'zod'
import { experimentSchema } from '../engine/experiment/schema'
import { writeAtomically } from '../project/atomic'

const storedJob = z.object({
  id: z.uuid(),
  project: z.string(),
  entry: z.string(),
  experiment: experimentSchema,
  /** Whether to build on the entry's result, computing only what that lacks. */
  extend: z.boolean(),
})

const storedQueue = z.object({
  paused: z.boolean(),
  workers: z.int().min(1),
  jobs: z.array(storedJob),
  /** Jobs that were cancelled in version 0.1, which kept their checkpoints beside the queue. */
  stopped: z.array(storedJob).default([]),
})

export type StoredJob = z.output<typeof storedJob>

type StoredQueue = z.output<typeof storedQueue>

export async function readQueue(folder: string): Promise<StoredQueue | undefined> {
  const path = join(folder, 'queue.json')
  return existsSync(path) ? storedQueue.parse(JSON.parse(await readFile(path, 'utf8'))) : undefined
}

export async function writeQueue(folder: string, queue: StoredQueue): Promise<void> {
  // Parsing drops whatever else the jobs carry, such as their progress.
  const text = JSON.stringify(storedQueue.parse(queue))
  await mkdir(folder, { recursive: true })
  await writeAtomically(join(folder, 'queue.json'), text)
}
