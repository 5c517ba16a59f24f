<script setup lang="ts">
import { computed, toRaw } from 'vue'
import { fingerprint } from '../../engine/experiment/fingerprint'
import { IN_LABELS } from '../../engine/experiment/words'
import { formatBytes, formatDuration } from '../../engine/format'
import { underCharts } from '../../engine/measure/measurement'
import { resultWarnings } from '../../engine/measure/questions'
import type { Result } from '../../engine/result'
import { placeAfter } from '../state/keys'
import { draft, estimate, jobOf, selected, statusOfEntry, view, type Tab } from '../state/session'

const { result } = defineProps<{ result?: Result }>()

const LABELS: Record<Tab, string> = { charts: 'Charts', chain: 'Chain', report: 'Report', notes: 'Notes' }
const TABS = Object.keys(LABELS) as Tab[]

/** Warnings take every measurement at every point, which must not hold up a run's display or a large sweep's. */
const MOST_POINTS_JUDGED = 200

const remarks = computed(() => {
  if (!result) return 0
  const isJudged = result.state !== 'partial' && result.points.length <= MOST_POINTS_JUDGED
  const charted = underCharts(toRaw(result), draft.value?.experiment.charts)
  return resultWarnings(charted, IN_LABELS, isJudged ? undefined : []).length
})

/** Once these parameters are running or have run, the banner has the time that they really take. */
const isForecastUseful = computed(() => {
  if (!selected.value || !draft.value) return false
  const job = jobOf(selected.value.id)
  if (job?.state === 'running') return job.fingerprint !== fingerprint(draft.value.experiment)
  return statusOfEntry(selected.value) !== 'complete'
})

function press({ key }: KeyboardEvent) {
  view.tab = TABS[placeAfter(key, TABS.indexOf(view.tab), TABS.length) ?? TABS.indexOf(view.tab)]
  document.getElementById(`tab-${view.tab}`)?.focus()
}
</script>

<template>
  <div class="line bar">
    <div role="tablist" aria-label="Results" @keydown="press">
      <button
        v-for="tab in TABS"
        :id="`tab-${tab}`"
        :key="tab"
        role="tab"
        class="quiet"
        aria-controls="result-panel"
        :aria-selected="view.tab === tab"
        :tabindex="view.tab === tab ? 0 : -1"
        @click="view.tab = tab"
      >
        {{ LABELS[tab] }}
        <span v-if="tab === 'report' && remarks > 0" class="count" title="Warnings">{{ remarks }}</span>
      </button>
    </div>
    <p
      v-if="estimate && isForecastUseful"
      class="hint stretch clipped"
      data-testid="estimate"
      title="Estimated before the run, for the workers that the queue has"
    >
      A run takes about {{ formatDuration(estimate.seconds) }} and {{ formatBytes(estimate.bytes) }}
    </p>
  </div>
</template>

<style scoped>
.bar {
  flex: none;
  padding: 0 1rem 0 0.4rem;
  border-bottom: 1px solid var(--border);
}

[role='tablist'] {
  display: flex;
}

button.quiet {
  min-height: 2.6rem;
  margin-bottom: -1px;
  padding: 0 0.7rem;
  border-width: 2px 0;
  border-radius: 0;
  color: var(--muted);
  font-weight: 500;
}

button[aria-selected='true'] {
  border-bottom-color: var(--accent);
  color: var(--text);
}

.count {
  padding: 0 0.4rem;
  border-radius: 1rem;
  background: var(--hover);
  color: var(--warning);
  font-size: 0.85rem;
}

p {
  text-align: right;
}
</style>
