<script setup lang="ts">
import { Copy } from '@lucide/vue'
import { computed, ref, watch } from 'vue'
import { formatNumber } from '../../engine/experiment/field'
import { formatDuration } from '../../engine/format'
import { METHODS } from '../../engine/model/methods'
import { describePoints, remarksOn } from '../../engine/remarks'
import type { Result, Series } from '../../engine/result'
import type { EntryView } from '../../ipc/views'
import { request } from '../state/bridge'
import { symbolOf } from './advice'

const { entry, result } = defineProps<{ entry: EntryView; result?: Result; previewed: boolean }>()

const MOST_ROWS = 60
const STATES = { complete: 'done', partial: 'unfinished', failed: 'failed' }

const remarks = computed(() => (result ? remarksOn(result, symbolOf) : []))
const rows = computed(
  () => result?.points.flatMap((point) => point.series.map((series) => ({ point, series }))) ?? [],
)

function settingsOf({ provenance }: Series): string {
  const write = (value: string | number) =>
    typeof value === 'number' ? formatNumber(Number(value.toPrecision(10))) : value
  return Object.entries(provenance)
    .map(([name, value]) => `${name} ${write(value)}`)
    .join(' · ')
}

const paragraph = ref('')
watch(
  () => [entry.result?.version, entry.experiment],
  async ([version]) =>
    (paragraph.value = version ? await request('methodsParagraph', { entry: entry.id }) : ''),
  { immediate: true },
)
</script>

<template>
  <div class="report selectable" tabindex="0">
    <section v-if="remarks.length > 0" aria-label="Remarks">
      <h2 class="caption">Remarks</h2>
      <p
        v-for="{ failure, method, where, text } in remarks.slice(0, MOST_ROWS)"
        :key="method + text"
        class="remark"
        :class="{ failure }"
      >
        <b>{{ METHODS[method].label + where }}{{ failure ? ' failed' : '' }}.</b> {{ text }}
      </p>
    </section>
    <p v-if="previewed && entry.result" class="hint">
      This is the preview. Choose Results, above, to see how those were computed.
    </p>
    <p v-else-if="!entry.result || !result" class="hint">
      Once the experiment has run, this says how each curve was computed.
    </p>
    <template v-else>
      <section aria-label="How it was computed">
        <h2 class="caption">How it was computed</h2>
        <p>
          Started {{ new Date(result.provenance.started).toLocaleString() }} and took
          {{ formatDuration(result.provenance.seconds) }}. Workers: {{ result.provenance.workers }}. Version
          {{ result.provenance.versions.join(', then ') }}. Seed {{ result.experiment.stochastic.seed }}.
        </p>
        <table>
          <tbody>
            <tr v-for="({ point, series }, i) in rows.slice(0, MOST_ROWS)" :key="i">
              <th scope="row">{{ METHODS[series.method].label }}</th>
              <td v-if="result.points.length > 1">{{ describePoints([point], result, symbolOf) }}</td>
              <td>{{ STATES[series.state] }}</td>
              <td class="hint">{{ settingsOf(series) }}</td>
            </tr>
          </tbody>
        </table>
        <p v-if="rows.length > MOST_ROWS" class="hint">
          And {{ rows.length - MOST_ROWS }} more, which the project file records.
        </p>
      </section>
      <section aria-label="Methods paragraph">
        <div class="line">
          <h2 class="caption stretch">Methods paragraph</h2>
          <button @click="request('copy', { entry: entry.id, shown: 'results', format: 'methods' })">
            <Copy />Copy
          </button>
        </div>
        <p class="paragraph">{{ paragraph }}</p>
      </section>
    </template>
  </div>
</template>

<style scoped>
.report {
  display: grid;
  align-content: start;
  gap: 1.5rem;
  overflow-y: auto;
  padding: 1.1rem;
}

section {
  display: grid;
  gap: 0.5rem;
  max-width: 62rem;
}

b,
th {
  font-weight: 600;
}

.remark {
  padding-left: 0.7rem;
  border-left: 3px solid var(--warning);
}

.failure {
  border-color: var(--danger);
}

table {
  border-collapse: collapse;
}

th,
td {
  padding: 0.3rem 1rem 0.3rem 0;
  border-top: 1px solid var(--border);
  text-align: left;
  vertical-align: baseline;
  white-space: nowrap;
}

td.hint {
  width: 100%;
  white-space: normal;
}

.paragraph {
  padding: 0.8rem 1rem;
  border-radius: var(--radius);
  background: var(--panel);
  line-height: 1.55;
  overflow-wrap: anywhere;
  white-space: pre-wrap;
}
</style>
