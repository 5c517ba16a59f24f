<script setup lang="ts">
import { Zap } from '@lucide/vue'
import { computed } from 'vue'
import { estimateRun } from '../../engine/stochastic/estimate'
import type { Draft } from '../form/draft'
import { workers } from '../state/session'
import { formatDuration } from './amounts'

const { draft } = defineProps<{ draft: Draft }>()

const estimate = computed(() => estimateRun(draft.experiment, workers.value))
</script>

<template>
  <div
    v-if="estimate.multispinSeconds !== undefined"
    class="line offer"
    role="note"
    aria-label="A faster algorithm"
  >
    <Zap />
    <p class="stretch">
      <b
        >multispin would take about {{ formatDuration(estimate.multispinSeconds) }}, not
        {{ formatDuration(estimate.seconds) }}.</b
      >
      Its trajectories are correlated within a batch, so errors come from the scatter between batches, and may
      be larger for the same count.
    </p>
    <button @click="draft.choose('stochastic.algorithm', 'multispin')">Use multispin</button>
  </div>
</template>

<style scoped>
.offer {
  flex: none;
  padding: 0.45rem 0.7rem 0.45rem 1.1rem;
  border-bottom: 1px solid var(--border);
  background: color-mix(in srgb, var(--accent) 6%, transparent);
}

svg {
  color: var(--accent);
}

p {
  font-size: 0.92rem;
  line-height: 1.3;
}

b {
  font-weight: 600;
}
</style>
