<script setup lang="ts">
import { ArrowDown, ArrowUp, Pause, Play, X } from '@lucide/vue'
import { computed } from 'vue'
import { counted } from '../../engine/format'
import type { JobView } from '../../ipc/views'
import IconButton from '../controls/IconButton.vue'
import { formatProgress, STATUS_LABELS } from '../experiment/status'
import { request } from '../state/bridge'
import { project, queue, select, workspace } from '../state/session'

const counts = computed(() => Math.max(queue.value.cores, queue.value.workers))

function describe(job: JobView): string {
  const elsewhere = workspace.value.others.find(({ id }) => id === job.project)
  const state = job.state === 'running' ? formatProgress(job.progress) : STATUS_LABELS[job.state]
  return elsewhere ? `${state} · ${elsewhere.name}` : state
}

async function reveal(job: JobView) {
  if (job.project !== project.value.id) await request('switchProject', { project: job.project })
  if (job.project === project.value.id) select(job.entry)
}
</script>

<template>
  <section aria-label="Queue" data-help="window.md#the-queue">
    <header class="line">
      <h2 class="caption stretch">Queue</h2>
      <select
        aria-label="Workers"
        title="How many threads compute. The results do not depend on it."
        :value="queue.workers"
        @change="request('setWorkers', Number(($event.target as HTMLSelectElement).value))"
      >
        <option v-for="count in counts" :key="count" :value="count">
          {{ counted(count, 'worker') }}
        </option>
      </select>
      <IconButton
        :icon="queue.paused ? Play : Pause"
        :label="queue.paused ? 'Resume the queue' : 'Pause the queue'"
        command="togglePause"
        :disabled="queue.jobs.length === 0"
      />
    </header>
    <ol>
      <li v-for="(job, place) in queue.jobs" :key="job.id" :aria-label="job.title">
        <button class="quiet title" :title="job.error ?? job.title" @click="reveal(job)">
          <span class="clipped">{{ job.title }}</span>
        </button>
        <div class="line">
          <span class="hint stretch clipped">{{ describe(job) }}</span>
          <template v-if="queue.jobs.length > 1">
            <IconButton
              :icon="ArrowUp"
              label="Run sooner"
              :disabled="place === 0"
              @click="request('move', { job: job.id, to: place - 1 })"
            />
            <IconButton
              :icon="ArrowDown"
              label="Run later"
              :disabled="place === queue.jobs.length - 1"
              @click="request('move', { job: job.id, to: place + 1 })"
            />
          </template>
          <IconButton :icon="X" label="Cancel" @click="request('cancel', { job: job.id })" />
        </div>
        <progress
          v-if="job.progress"
          :value="job.progress.fraction"
          :aria-label="`Progress of ${job.title}`"
        />
      </li>
    </ol>
  </section>
</template>

<style scoped>
section {
  display: flex;
  flex: none;
  flex-direction: column;
  max-height: 42%;
  border-top: 1px solid var(--border);
}

header {
  gap: 0.1rem;
  padding: 0.3rem 0.5rem 0.3rem 1rem;
}

select {
  border-color: transparent;
  background: var(--rail);
  color: var(--muted);
  font-size: 0.92rem;
}

ol {
  overflow-y: auto;
}

li {
  margin: 0 0.5rem 0.4rem;
  padding: 0.25rem 0.5rem;
  border: 1px solid var(--border);
  border-radius: var(--radius);
  background: var(--bg);
}

li .line {
  gap: 0;
  margin: -0.2rem -0.35rem 0 0;
}

button.title {
  justify-content: start;
  width: 100%;
  min-height: 1.5rem;
  padding: 0;
  border: 0;
}

progress {
  margin-bottom: 0.25rem;
}
</style>
