// Lets other threads work on the blocks of one chain. The leader posts a pass over them, and takes blocks itself.
// It waits only for blocks that are under way, so it never needs a helper to turn up.
// Each thread starts on a part of its own, which so stays in its own cache, and then takes from the others.
import { SHARED, state } from './state'

const ROUND = SHARED
const FINISHED = SHARED + 128
const TOTAL = SHARED + 136
const VISIT = SHARED + 256
const PARTS = SHARED + 264
/** Passes go through the blocks in turn forwards and backwards, so each starts on those still in the cache. */
const BACKWARDS = SHARED + 268
const SLEEPERS = SHARED + 384
const HELPERS = SHARED + 392
/** For each part, on a cache line of its own: how many of its blocks are still to be taken. */
const TICKETS = SHARED + 1024

/** A step lasts far less than a sleep and a wake-up take, so threads poll this often first. */
const POLLS = 100_000
const NAP_NANOSECONDS = 2_000_000

/** Works on one block. What it returns is summed, exactly, in any order. */
type Visit = (block: i32) => i64

let rank = 0
let lastRound = 0

// @inline
function partStart(part: i32): i32 {
  return (state().blocks * part) / load<i32>(PARTS)
}

function takeBlocks(): void {
  let finished = 0
  let total: i64 = 0
  for (let turn = 0, parts = atomic.load<i32>(PARTS); turn < parts; turn++) {
    const part = (rank + turn) % parts
    const tickets = TICKETS + 128 * part
    while (atomic.load<i32>(tickets) > 0) {
      const ticket = atomic.sub<i32>(tickets, 1)
      if (ticket <= 0) break
      // The function is read only now, because the ticket may be of a later pass than this thread came for.
      const block = load<bool>(BACKWARDS) ? partStart(part) + ticket - 1 : partStart(part + 1) - ticket
      total += changetype<Visit>(load<usize>(VISIT))(block)
      finished++
    }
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

export function sumOverBlocks(visit: Visit): i64 {
  const blocks = state().blocks
  if (blocks == 1) return visit(0)
  const parts = 1 + atomic.load<i32>(HELPERS)
  store<usize>(VISIT, changetype<usize>(visit))
  store<bool>(BACKWARDS, !load<bool>(BACKWARDS))
  atomic.store<i32>(PARTS, parts)
  atomic.store<i64>(TOTAL, 0)
  atomic.store<i32>(FINISHED, 0)
  for (let part = 0; part < parts; part++) {
    atomic.store<i32>(TICKETS + 128 * part, partStart(part + 1) - partStart(part))
  }
  atomic.add<i32>(ROUND, 1)
  if (atomic.load<i32>(SLEEPERS) > 0) atomic.notify(ROUND, -1)
  takeBlocks()
  for (let seen = atomic.load<i32>(FINISHED); seen < blocks; seen = atomic.load<i32>(FINISHED)) {
    awaitChange(FINISHED, seen)
  }
  return atomic.load<i64>(TOTAL)
}

export function join(): void {
  rank = 1 + atomic.add<i32>(HELPERS, 1)
}

export function leave(): void {
  atomic.sub<i32>(HELPERS, 1)
}

export function helpers(): i32 {
  return atomic.load<i32>(HELPERS)
}

export function passes(): i32 {
  return atomic.load<i32>(ROUND)
}

/** A helper's turn: works on the pass at hand or waits briefly for one. */
export function help(): void {
  awaitChange(ROUND, lastRound)
  lastRound = atomic.load<i32>(ROUND)
  takeBlocks()
}
