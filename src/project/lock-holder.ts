import { randomUUID } from 'node:crypto'
import { readFileSync, readlinkSync } from 'node:fs'
import { hostname, uptime } from 'node:os'
import { z } from 'zod'
import { codeOf } from './system-error'

const holderSchema = z.object({
  pid: z.int().min(1),
  host: z.string().max(255),
  /** Tells apart two locks of one process. */
  token: z.string(),
  /** The lock file as the holder made it, which tells it from a copy. */
  file: z.string().endsWith('.lock').optional(),
  // On Linux these three tell a process from a later one with its id, or from one in another container.
  boot: z.string().optional(),
  namespace: z.string().optional(),
  started: z.string().optional(),
})

export type Holder = z.output<typeof holderSchema>

function attempt<Value>(read: () => Value): Value | undefined {
  try {
    return read()
  } catch {
    return undefined
  }
}

/** The state and the start time in proc_pid_stat(5). The name before them may hold spaces. */
function processStatus(pid: number): { state: string; started: string } | undefined {
  const line = attempt(() => readFileSync(`/proc/${pid}/stat`, 'utf8'))
  const fields = line?.slice(line.lastIndexOf(')') + 2).split(' ')
  return fields && { state: fields[0], started: fields[19] }
}

export function thisProcess(): Holder {
  return {
    pid: process.pid,
    host: hostname(),
    token: randomUUID(),
    boot: attempt(() => readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim()),
    namespace: attempt(() => readlinkSync('/proc/self/ns/pid')),
    started: processStatus(process.pid)?.started,
  }
}

export function parseHolder(text: string): Holder | undefined {
  return holderSchema.safeParse(attempt(() => JSON.parse(text))).data
}

/**
 * What the system can tell of the holder of a lock that was last `touched` at this time. Where it cannot,
 * only the heartbeat can.
 */
export function liveness(holder: Holder, self: Holder, touched: number): 'alive' | 'dead' | 'unknown' {
  if (holder.host !== self.host) return 'unknown'
  if (holder.boot !== self.boot) {
    // Two systems may share a name, as Windows and its WSL do. Only a lock from before this boot is dead.
    const rebooted = holder.boot && self.boot && touched < Date.now() - 1000 * uptime()
    return rebooted ? 'dead' : 'unknown'
  }
  if (holder.namespace !== self.namespace) return 'unknown'
  try {
    process.kill(holder.pid, 0)
  } catch (error) {
    if (codeOf(error) === 'ESRCH') return 'dead'
  }
  const status = processStatus(holder.pid)
  if (!status) return 'unknown'
  return status.started === holder.started && status.state !== 'Z' ? 'alive' : 'dead'
}
