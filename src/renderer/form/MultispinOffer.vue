<script setup lang="ts">
import { Zap } from '@lucide/vue'
import { formatDuration } from '../../engine/format'
import { estimate } from '../state/session'
import type { Draft } from './draft'

defineProps<{ draft: Draft }>()
</script>

<template>
  <div v-if="estimate?.multispinSeconds" class="offer" role="note" aria-label="A faster algorithm">
    <b>About {{ formatDuration(estimate.multispinSeconds) }}, not {{ formatDuration(estimate.seconds) }}</b>
    <p>
      multispin runs trajectories in batches, within which they are correlated. Errors then come from the
      scatter between batches, and may be larger for the same count.
    </p>
    <button id="use-multispin" type="button" @click="draft.choose('stochastic.algorithm', 'multispin')">
      <Zap />Use multispin
    </button>
  </div>
</template>

<style scoped>
.offer {
  display: grid;
  gap: 0.35rem;
  margin-top: 0.7rem;
  padding: 0.7rem;
  border-radius: var(--radius);
  background: var(--selected);
}

svg {
  color: var(--accent);
}

p {
  font-size: 0.92rem;
  line-height: 1.35;
}

b {
  font-weight: 600;
}
</style>
