<script setup lang="ts">
import {
  CircleCheck,
  CircleDashed,
  CirclePause,
  CircleStop,
  CircleX,
  Clock,
  History,
  CirclePlay,
  Puzzle,
} from '@lucide/vue'
import type { Status } from '../experiment/status'

defineProps<{ status: Status }>()

/** Shape as well as colour tells the states apart. Nothing spins: an animation would take time from the run. */
const ICONS = {
  new: CircleDashed,
  waiting: Clock,
  running: CirclePlay,
  elsewhere: CirclePlay,
  paused: CirclePause,
  complete: CircleCheck,
  partial: CircleStop,
  failed: CircleX,
  stale: History,
  shard: Puzzle,
}
</script>

<template>
  <component :is="ICONS[status]" :class="status" aria-hidden="true" />
</template>

<style scoped>
svg {
  color: var(--muted);
}

.running,
.elsewhere {
  color: var(--accent);
}

.complete {
  color: var(--success);
}

.stale,
.partial {
  color: var(--warning);
}

.failed {
  color: var(--danger);
}
</style>
