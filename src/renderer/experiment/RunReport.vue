<script setup lang="ts">
import { Copy } from '@lucide/vue'
import { computed, ref, toRaw, watch } from 'vue'
import { chartsOf } from '../../engine/experiment/charts'
import { formatNumber } from '../../engine/experiment/field'
import { sortedJson } from '../../engine/experiment/fingerprint'
import { IN_LABELS } from '../../engine/experiment/words'
import { formatDuration } from '../../engine/format'
import { placesOf, underCharts } from '../../engine/measure/measurement'
import { cautionsOf } from '../../engine/measure/questions'
import type { Target } from '../../engine/measure/remedy'
import type { Caution } from '../../engine/measure/warning'
import { METHODS } from '../../engine/model/methods'
import type { Result, Series } from '../../engine/result'
import { resultTables } from '../../figure/result-tables'
import { pointLabels } from '../../figure/scene'
import type { EntryView } from '../../ipc/views'
import ChartTables from '../charts/ChartTables.vue'
import { request } from '../state/bridge'
import WarningLine from './WarningLine.vue'

const { entry, result } = defineProps<{ entry: EntryView; result?: Result; previewed: boolean }>()

const MOST_ROWS = 60
const STATES = { complete: 'done', partial: 'unfinished', failed: 'failed' }

const measured = computed(() => {
  const charted = result && underCharts(toRaw(result), entry.experiment.charts)
  return (
    charted && {
      tables: resultTables(charted, IN_LABELS, MOST_ROWS),
      warnings: cautionsOf(
        charted.experiment,
        placesOf(charted),
        ({ point }) => pointLabels(charted.experiment)[point.index],
      ),
    }
  )
})
function targetOf({ chart, points }: Caution): Target {
  return {
    points,
    chart: chartsOf(entry.experiment).findIndex((one) => chart && sortedJson(one) === sortedJson(chart)),
  }
}

const rows = computed(
  () => result?.points.flatMap(({ series }, index) => series.map((one) => ({ index, series: one }))) ?? [],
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
    <section v-if="measured?.warnings.length" aria-label="Warnings">
      <h2 class="caption">Warnings</h2>
      <ul class="stack">
        <WarningLine
          v-for="(caution, i) in measured.warnings.slice(0, MOST_ROWS)"
          :key="i"
          :caution
          :target="targetOf(caution)"
        />
      </ul>
      <p v-if="measured.warnings.length > MOST_ROWS" class="hint">
        And {{ measured.warnings.length - MOST_ROWS }} more.
      </p>
    </section>
    <section v-if="measured?.tables.length" aria-label="Results">
      <h2 class="caption">Results</h2>
      <ChartTables :tables="measured.tables" class="measured" />
      <p v-if="result && result.points.length > MOST_ROWS" class="hint">
        These are {{ MOST_ROWS }} of the sweep’s points. Export the table results for all.
      </p>
    </section>
    <p v-if="previewed && entry.result" class="hint">
      This is the preview. Choose Results, above, to see how those were computed.
    </p>
    <p v-else-if="entry.result && !result" class="hint">Loading…</p>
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
            <tr v-for="({ index, series }, i) in rows.slice(0, MOST_ROWS)" :key="i">
              <th scope="row">{{ METHODS[series.method].label }}</th>
              <td v-if="result.points.length > 1">{{ pointLabels(toRaw(result).experiment)[index] }}</td>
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
  grid-template-columns: minmax(0, 1fr);
  align-content: start;
  gap: 1.5rem;
  overflow-y: auto;
  padding: 1.1rem;
}

section {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 0.5rem;
  max-width: 62rem;
}

th {
  font-weight: 600;
}

.report .measured {
  padding: 0;
  border: 0;
  font-size: inherit;
}

.measured :deep(table) {
  margin-top: 0.8rem;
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
