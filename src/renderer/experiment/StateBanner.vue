<script setup lang="ts">
import { computed } from 'vue'
import { fingerprint } from '../../engine/experiment/fingerprint'
import type { EntryView } from '../../ipc/views'
import StatusMark from '../controls/StatusMark.vue'
import type { Draft } from '../form/draft'
import { reveal } from '../form/reveal'
import { request } from '../state/bridge'
import { perform } from '../state/commands'
import { chosen, preview, shown } from '../state/preview'
import { hasArrived, results } from '../state/results'
import { jobOf, project, statusOfEntry, view } from '../state/session'
import { adviceFor, type Offer } from './advice'

const { entry, draft } = defineProps<{ entry: EntryView; draft: Draft }>()

const job = computed(() => jobOf(entry.id))
const result = computed(() => results.get(entry.id))
const status = computed(() => statusOfEntry(entry))
const advice = computed(() =>
  adviceFor({
    status: status.value,
    job: job.value,
    result: hasArrived(entry) ? result.value : undefined,
    preview: shown.value === 'preview' ? preview.value : undefined,
    edited: job.value !== undefined && job.value.fingerprint !== fingerprint(draft.experiment),
    mistakes: draft.problems.length,
  }),
)

function fix() {
  const [{ key }] = draft.problems
  reveal(key, key.split('.')[0])
}

const OFFERS: Record<Offer, [label: string, act: () => unknown]> = {
  fix: ['Show me', fix],
  restore: ['Revert', () => entry.result && draft.adopt(entry.result.experiment)],
  resumeQueue: ['Resume', () => perform('togglePause')],
  runNow: ['Run it first', () => job.value && request('move', { job: job.value.id, to: 0 })],
  report: ['See why', () => perform('showReport')],
  log: ['Open the log', () => perform('openLog')],
  addTrajectories: ['Add trajectories…', () => perform('addTrajectories')],
}
</script>

<template>
  <div
    class="line banner"
    :class="advice.tone"
    data-testid="state"
    :data-status="status"
    :aria-busy="preview?.behind || (!job && !hasArrived(entry))"
  >
    <StatusMark :status="draft.problems.length > 0 ? 'failed' : status" />
    <p class="stretch selectable" :role="status === 'running' ? undefined : 'status'">{{ advice.text }}</p>
    <button
      v-for="offer in project.readOnly ? [] : advice.offers"
      :key="offer"
      class="link"
      @click="OFFERS[offer][1]"
    >
      {{ OFFERS[offer][0] }}
    </button>
    <div
      v-if="preview && (entry.result || result) && view.tab !== 'notes'"
      class="switch"
      role="group"
      aria-label="What is shown and exported"
    >
      <button
        :aria-pressed="shown === 'preview'"
        title="What can be computed at once for the form as it is now"
        @click="chosen = 'preview'"
      >
        Preview
      </button>
      <button
        :aria-pressed="shown === 'results'"
        title="The results, with the parameters that made them"
        @click="chosen = 'results'"
      >
        Results
      </button>
    </div>
    <progress v-if="job?.progress" :value="job.progress.fraction" aria-label="Progress" />
  </div>
</template>

<style scoped>
.banner {
  position: relative;
  flex: none;
  min-height: 2.7rem;
  padding: 0.15rem 0.7rem 0.15rem 1.1rem;
  border-bottom: 1px solid var(--border);
  font-variant-numeric: tabular-nums;
}

p {
  font-size: 0.95rem;
  line-height: 1.2;
}

.warning {
  background: color-mix(in srgb, var(--warning) 9%, transparent);
}

.danger {
  background: color-mix(in srgb, var(--danger) 9%, transparent);
}

progress {
  position: absolute;
  bottom: -1px;
  left: 0;
  height: 0.18rem;
  border-radius: 0;
}

.switch {
  display: flex;
  border-radius: var(--radius);
  background: var(--bg);
}

.switch button {
  min-height: 1.75rem;
  padding: 0 0.55rem;
  font-size: 0.92rem;
}

.switch :first-child {
  border-radius: var(--radius) 0 0 var(--radius);
}

.switch :last-child {
  border-left: 0;
  border-radius: 0 var(--radius) var(--radius) 0;
}
</style>
