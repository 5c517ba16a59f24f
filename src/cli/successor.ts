// A run with --force leaves the old file whole until it has ended. Meanwhile its project, the successor, is
// kept among the checkpoints.
import { createHash } from 'node:crypto'
import { open, readdir, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { realTarget } from '../project/atomic'

const END_BYTES = 2 ** 16
const NAME = /^\.?successor-[0-9a-f]+\.glauber/

export async function checkpointsBeside(path: string): Promise<string> {
  return `${await realTarget(path)}.checkpoints`
}

/**
 * The name depends on the old file's two ends, which hold its index and checksums. If it is saved again
 * meanwhile, it has no successor any more, and a later `resume` cannot replace it unasked.
 */
export async function successorOf(path: string): Promise<string> {
  const file = await open(path)
  try {
    const { size } = await file.stat()
    const hash = createHash('sha256').update(String(size))
    for (const position of [0, Math.max(0, size - END_BYTES)]) {
      hash.update((await file.read(Buffer.alloc(END_BYTES), 0, END_BYTES, position)).buffer)
    }
    return join(await checkpointsBeside(path), `successor-${hash.digest('hex').slice(0, 16)}.glauber`)
  } finally {
    await file.close()
  }
}

/** The successor's path, if there is one. */
export async function findSuccessor(path: string): Promise<string | undefined> {
  const found = await successors(path)
  const wanted = found.length > 0 && (await successorOf(path).catch(() => undefined))
  return found.find((one) => one === wanted)
}

async function successors(path: string): Promise<string[]> {
  try {
    const folder = await checkpointsBeside(path)
    return (await readdir(folder)).filter((name) => NAME.test(name)).map((name) => join(folder, name))
  } catch {
    return []
  }
}

export async function removeSuccessors(path: string): Promise<void> {
  for (const successor of await successors(path)) await rm(successor, { force: true })
}
