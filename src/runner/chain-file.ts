// The chain of a trajectory under way, generator and all. These files only save time: with none, the
// trajectory is computed again from its seed, and the samples that are recorded already are passed over.
import { createHash } from 'node:crypto'
import fs from 'node:fs'
import { join } from 'node:path'
import { messageOf } from '../engine/input-error'
import { Driver, type Assignment, type Position } from '../engine/stochastic/driver'
import { firstTrajectory } from '../engine/stochastic/plan'
import { BUILDS, type Kernel } from '../engine/stochastic/wasm'
import { patientlySync } from '../project/atomic'
import { chainName } from './checkpoints'

const HEADER_BYTES = 512
/** Node reads, writes and hashes less than 2 GiB at a time. */
const PIECE_BYTES = 2 ** 28

interface Header {
  position: Position
  length: number
  checksum: string
}

function* pieces(parts: Uint8Array[]): Generator<Uint8Array> {
  for (const part of parts) {
    for (let at = 0; at < part.length; at += PIECE_BYTES) yield part.subarray(at, at + PIECE_BYTES)
  }
}

/** Covers what the chain belongs to as well, so that one from another run or another build of the kernel is refused. */
function checksum(
  { point, plan }: Assignment,
  unit: number,
  position: Position,
  parts: Uint8Array[],
): string {
  // Adding trajectories leaves the earlier ones as they were.
  const physics = [
    { ...point, trajectories: 0, earlierTrajectories: undefined, step: 0 },
    { ...plan, rounds: [], revisions: [] },
  ]
  const trajectories = [firstTrajectory(plan, unit), firstTrajectory(plan, unit + 1)]
  const hash = createHash('sha256').update(BUILDS[plan.algorithm])
  hash.update(JSON.stringify([physics, trajectories, position]))
  for (const piece of pieces(parts)) hash.update(piece)
  return hash.digest('hex')
}

function withFile<Value>(path: string, flags: string, use: (file: number) => Value): Value {
  const file = fs.openSync(path, flags)
  try {
    return use(file)
  } finally {
    fs.closeSync(file)
  }
}

export function saveChain(folder: string, driver: Driver, assignment: Assignment): void {
  const chain = driver.chain()
  if (!chain) return
  const { position, parts } = chain
  const header: Header = {
    position,
    length: parts[0].length,
    checksum: checksum(assignment, driver.current, position, parts),
  }
  const path = join(folder, chainName(assignment.point.index, driver.current))
  try {
    withFile(`${path}.tmp`, 'w', (file) => {
      fs.writeFileSync(file, JSON.stringify(header).padEnd(HEADER_BYTES))
      for (const piece of pieces(parts)) fs.writeFileSync(file, piece)
      fs.fsyncSync(file)
    })
    if (fs.existsSync(path)) patientlySync(() => fs.renameSync(path, `${path}.previous`))
    patientlySync(() => fs.renameSync(`${path}.tmp`, path))
  } finally {
    fs.rmSync(`${path}.tmp`, { force: true })
  }
}

function readFully(file: number, bytes: Uint8Array): Uint8Array {
  for (let at = 0; at < bytes.length;) {
    const read = fs.readSync(file, bytes, at, Math.min(PIECE_BYTES, bytes.length - at), null)
    if (read === 0) throw new Error('it is cut short')
    at += read
  }
  return bytes
}

function readChain(file: number, driver: Driver, assignment: Assignment): boolean {
  const header = JSON.parse(Buffer.from(readFully(file, new Uint8Array(HEADER_BYTES))).toString()) as Header
  return driver.restore(header.position, header.length, (parts) => {
    for (const part of parts) readFully(file, part)
    if (checksum(assignment, driver.current, header.position, parts) !== header.checksum) {
      throw new Error('its checksum does not match')
    }
  })
}

/** A driver that goes on from the latest whole chain of the assignment's first unit, if there is one. */
export function restoreChain(
  folder: string,
  kernel: Kernel,
  assignment: Assignment,
  warn: (line: string) => void,
): Driver | undefined {
  if (assignment.recorded === 0) return undefined
  const latest = join(folder, chainName(assignment.point.index, assignment.units[0]))
  for (const path of [latest, `${latest}.previous`].filter((one) => fs.existsSync(one))) {
    // A failed read leaves rubbish in the kernel, which a new driver clears.
    const driver = new Driver(kernel, assignment)
    try {
      if (withFile(path, 'r', (file) => readChain(file, driver, assignment))) return driver
    } catch (error) {
      warn(`Passing over the checkpoint ${path}: ${messageOf(error)}.`)
    }
  }
  return undefined
}
