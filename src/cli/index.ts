#!/usr/bin/env node
import { limitThreadMemory } from '../engine/thread-memory'
import { addressSpace, MAIN_MEMORY_BYTES } from '../runner/address-space'

async function start(): Promise<void> {
  if (addressSpace) {
    const { endWithParent, isRestarted, restart } = await import('./restart')
    if (!isRestarted) return restart()
    endWithParent()
    limitThreadMemory(MAIN_MEMORY_BYTES)
  }
  const { runProgram } = await import('./program')
  await runProgram()
}

void start()
