import { totalmem } from 'node:os'
import { resultBytes } from '../engine/experiment/consistency'
import { counted, formatBytes } from '../engine/format'
import { InputError } from '../engine/input-error'
import { isShareable, workerBytes } from '../engine/stochastic/cost'
import { KERNELS } from '../engine/stochastic/kernels'
import { countUnits } from '../engine/stochastic/plan'
import { sites } from '../engine/theory/cost'
import { addressSpace, THREAD_ADDRESS_BYTES, type AddressSpace } from './address-space'
import { grantedBytes } from './granted-memory'
import type { Workload } from './workload'

/** The share of the memory that chains and results may take. */
const USABLE = 0.75
/** Of Electron's 99 WebAssembly memories, some must stay for the main thread and previews. */
export const ELECTRON_LEADERS = 88
/** Room in a thread's WebAssembly memory for a theory's vectors, or for a simulation's sums. */
const BASE_BYTES = 80e6
/** What a theory needs besides for each correlation that it holds one by one, with room to hold more. */
const SITE_BYTES = 1000

/** How many threads a run may start. */
export interface Admission {
  /** Threads with a WebAssembly memory of their own, which solve a theory or hold a chain. */
  leaders: number
  /** Threads that help with a leader's chain, in its memory. */
  helpers: number
  /** Under a limit on address space, the size to which a leader's WebAssembly memory may grow. */
  threadBytes?: number
  /** Tells the user why some workers will stay idle. */
  note?: string
}

function refusal(message: string): InputError {
  return new InputError([{ key: 'stochastic.spins', message }])
}

function largest<Item>(items: Item[], size: (item: Item) => number): number {
  return items.reduce((most, item) => Math.max(most, size(item)), 0)
}

/** The most leaders that could be busy at once. */
function countTasks({ theories, simulations }: Workload): number {
  return simulations.reduce((sum, { plan, isOpen }) => sum + (isOpen ? countUnits(plan) : 0), theories.length)
}

function chainsInMemory(workload: Workload): number {
  const open = workload.simulations.filter(({ isOpen }) => isOpen)
  if (open.length === 0) return Infinity
  const granted = grantedBytes()
  const budget = USABLE * Math.min(totalmem(), granted)
  const chain = largest(open, ({ point, plan }) => workerBytes(point, plan))
  const results = workload.simulations.reduce(
    (sum, { point }) => sum + resultBytes(workload.experiment, point),
    0,
  )
  if (chain + results <= budget) return Math.floor((budget - results) / chain)
  const more = `, or give Slurm --mem=${Math.ceil((chain + results) / USABLE / 2 ** 20)}M or more`
  throw refusal(
    `One chain and the results need ${formatBytes(chain + results)} of memory, but only ` +
      `${formatBytes(budget)} can be used here. Ask for fewer spins or samples` +
      `${process.env.SLURM_JOB_ID && granted < totalmem() ? more : ''}.`,
  )
}

function inAddressSpace(workload: Workload, wanted: Admission, { limit, spare }: AddressSpace): Admission {
  const { experiment, theories, simulations } = workload
  const open = simulations.filter(({ isOpen }) => isOpen)
  const points = new Set([...theories, ...simulations].map(({ point }) => point))
  const sizes = [...points].map((point) => resultBytes(experiment, point))
  // A checkpoint is written from a copy of the results, and a thread sends a copy of its own.
  const room = spare - 3 * sizes.reduce((sum, size) => sum + size, 0)
  const chain = largest(open, ({ point, plan }) => KERNELS[plan.algorithm].bytes(point.spins))
  const theory = largest(theories, ({ point }) => SITE_BYTES * sites(point, point.end))
  const memory = BASE_BYTES + Math.max(1.02 * chain, theory)
  const leader = THREAD_ADDRESS_BYTES + memory + 2 * largest(sizes, (size) => size)
  if (room < leader) {
    const less = theory > chain ? 'a lower cutoff' : 'fewer spins'
    const needed = limit + leader - room
    throw refusal(
      `This run needs ${formatBytes(needed)} of address space, but ulimit -v allows ${formatBytes(limit)}. ` +
        `Raise it with ulimit -v ${Math.ceil(needed / 2 ** 28) * 2 ** 18}, or run on a compute node` +
        `${spare > THREAD_ADDRESS_BYTES + BASE_BYTES ? `, or ask for ${less} or fewer samples` : ''}.`,
    )
  }
  const useful = Math.max(1, Math.min(wanted.leaders, countTasks(workload)))
  const leaders = Math.min(useful, Math.floor(room / leader))
  const shared = open.some(({ point, plan }) => isShareable(point, plan))
  const left = room - leaders * leader
  const helpers = shared ? Math.min(wanted.helpers, Math.floor(left / THREAD_ADDRESS_BYTES)) : 0
  // Half of what is still left makes up for a forecast that is too low.
  const threadBytes = memory + (left - helpers * THREAD_ADDRESS_BYTES) / 2 / leaders
  const fitting = leaders + helpers
  const note =
    fitting < (shared ? wanted.helpers + 1 : useful)
      ? `The limit on address space (ulimit -v) of ${formatBytes(limit)} leaves room for only ${counted(fitting, 'worker')}.`
      : wanted.note
  return { leaders, helpers, threadBytes, note }
}

/** Fits a run to the machine, and throws if not even one thread fits. */
export function admit(workload: Workload, workers: number): Admission {
  const chains = chainsInMemory(workload)
  const leaders = Math.min(workers, chains, process.versions.electron ? ELECTRON_LEADERS : Infinity)
  const wanted: Admission = { leaders, helpers: workers - 1 }
  if (leaders < Math.min(workers, countTasks(workload))) {
    const cause = leaders === chains ? 'The memory' : 'Electron'
    wanted.note = `${cause} has room for only ${counted(leaders, 'chain')} at a time, so some workers may be idle.`
  }
  return addressSpace ? inAddressSpace(workload, wanted, addressSpace) : wanted
}
