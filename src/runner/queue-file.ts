import { existsSync } from 'node:fs'
import { mkdir, readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { z } from 'zod'
import { experimentSchema } from '../engine/experiment/schema'
import { writeAtomically } from '../project/atomic'

const order = z.object({
  id: z.uuid(),
  /** Where the result belongs. The queue only hands these back. */
  project: z.string(),
  entry: z.string(),
  experiment: experimentSchema,
  /** Whether to build on the entry's result, computing only what that lacks. */
  extend: z.boolean(),
})

const storedQueue = z.object({
  paused: z.boolean(),
  workers: z.int().min(1),
  jobs: z.array(order),
  /** Cancelled jobs whose checkpoints are still there, with the seeds that they drew. */
  stopped: z.array(order).default([]),
})

export type Order = z.output<typeof order>

type StoredQueue = z.output<typeof storedQueue>

export async function readQueue(folder: string): Promise<StoredQueue | undefined> {
  const path = join(folder, 'queue.json')
  return existsSync(path) ? storedQueue.parse(JSON.parse(await readFile(path, 'utf8'))) : undefined
}

export async function writeQueue(folder: string, queue: StoredQueue): Promise<void> {
  // Parsing drops whatever else the jobs carry, such as their results.
  const text = JSON.stringify(storedQueue.parse(queue))
  await mkdir(folder, { recursive: true })
  await writeAtomically(join(folder, 'queue.json'), text)
}
