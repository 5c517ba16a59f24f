import { lstat, mkdir, stat } from 'node:fs/promises'
import { InputError } from '../engine/input-error'
import { checkWritable } from '../project/atomic'
import { refuseIfLocked } from '../project/lock'
import { causeOf } from '../project/system-error'
import { warn } from './terminal'

export async function exists(path: string): Promise<boolean> {
  return Boolean(await lstat(path).catch(() => undefined))
}

/** Not even --force lets a command's output replace its input. */
export async function refuseInputs(output: string, inputs: string[]): Promise<void> {
  const target = await stat(output, { bigint: true }).catch(() => undefined)
  for (const input of target ? inputs : []) {
    const source = await stat(input, { bigint: true }).catch(() => undefined)
    if (source?.ino === target?.ino && source?.dev === target?.dev) {
      throw new InputError(`${output} is also an input of this command. Choose another name.`)
    }
  }
}

/** Refuses, before any work is done, an output that is in the way, in use or cannot be written. */
export async function checkOutput(path: string, force: boolean | undefined, advice?: string): Promise<void> {
  await checkWritable(path)
  await refuseExisting(path, force, advice)
  await refuseIfLocked(path, { onWait: warn })
}

export async function refuseExisting(
  path: string,
  force: boolean | undefined,
  advice = 'Choose another name with -o, or replace it with --force.',
): Promise<void> {
  if (!force && (await exists(path))) throw new InputError(`${path} already exists. ${advice}`)
}

export async function makeFolder(path: string): Promise<void> {
  try {
    await mkdir(path, { recursive: true })
  } catch (error) {
    const cause = (await exists(path)) ? 'it is a file' : causeOf(error)
    throw new InputError(`Cannot make the folder ${path}: ${cause}. Choose another place.`)
  }
}

export async function isFolder(path: string): Promise<boolean> {
  return /[\\/]$/.test(path) || Boolean((await stat(path).catch(() => undefined))?.isDirectory())
}
