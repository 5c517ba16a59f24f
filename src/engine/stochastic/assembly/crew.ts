// Lets other threads work on the blocks of one chain. The leader posts a job and takes blocks itself.
// It waits only for blocks that are under way, so it never needs a helper to turn up.
import { CREW, state } from './state'

const TICKETS = CREW
const FINISHED = CREW + 128
const TOTAL = CREW + 136
const JOB = CREW + 256
const SLEEPERS = CREW + 384

/** A step lasts far less than a sleep and a wake-up take, so threads poll this often first. */
const POLLS = 100_000
const NAP_NANOSECONDS = 2_000_000

/** Works on one block. What it returns is summed, exactly, in any order. */
type Job = (block: i32) => i64

function takeBlocks(): void {
  let finished = 0
  let total: i64 = 0
  while (atomic.load<i32>(TICKETS) > 0) {
    const ticket = atomic.sub<i32>(TICKETS, 1)
    if (ticket <= 0) break
    total += changetype<Job>(load<usize>(JOB))(state().blocks - ticket)
    finished++
  }
  if (finished == 0) return
  atomic.add<i64>(TOTAL, total)
  atomic.add<i32>(FINISHED, finished)
  if (atomic.load<i32>(SLEEPERS) > 0) atomic.notify(FINISHED, 1)
}

function awaitChange(address: usize, from: i32): void {
  for (let poll = 0; poll < POLLS; poll++) if (atomic.load<i32>(address) != from) return
  atomic.add<i32>(SLEEPERS, 1)
  atomic.wait<i32>(address, from, NAP_NANOSECONDS)
  atomic.sub<i32>(SLEEPERS, 1)
}

export function sumOverBlocks(job: Job): i64 {
  const blocks = state().blocks
  if (blocks == 1) return job(0)
  store<usize>(JOB, changetype<usize>(job))
  atomic.store<i64>(TOTAL, 0)
  atomic.store<i32>(FINISHED, 0)
  atomic.store<i32>(TICKETS, blocks)
  if (atomic.load<i32>(SLEEPERS) > 0) atomic.notify(TICKETS, -1)
  takeBlocks()
  for (let seen = atomic.load<i32>(FINISHED); seen < blocks; seen = atomic.load<i32>(FINISHED)) {
    awaitChange(FINISHED, seen)
  }
  return atomic.load<i64>(TOTAL)
}

/** A helper's turn: works on the job at hand or waits briefly for one. */
export function help(): void {
  const tickets = atomic.load<i32>(TICKETS)
  if (tickets <= 0) awaitChange(TICKETS, tickets)
  takeBlocks()
}
