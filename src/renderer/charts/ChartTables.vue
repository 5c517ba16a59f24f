<script setup lang="ts">
import { computed } from 'vue'
import type { Target } from '../../engine/measure/remedy'
import { ofAll, type Caution, type Warning } from '../../engine/measure/warning'
import type { Table } from '../../figure/figure'
import { tidied } from '../../figure/readings'
import WarningLine from '../experiment/WarningLine.vue'
import LinkedText from '../help/LinkedText.vue'
import MathText from './MathText.vue'

const {
  tables,
  notes = [],
  tips = [],
  warnings = [],
} = defineProps<{
  tables: Table[]
  notes?: string[]
  tips?: Warning[]
  warnings?: Caution[]
  targetOf?: (caution: Caution) => Target
}>()

const shown = computed(() => tables.map(tidied).filter(({ rows }) => rows.length > 0))
const offers = computed(() => tips.map(ofAll))
</script>

<template>
  <div
    v-if="tables.length + notes.length + tips.length + warnings.length > 0"
    class="details"
    role="region"
    aria-label="Chart details"
  >
    <ul v-if="warnings.length > 0" class="stack" aria-label="Warnings">
      <WarningLine v-for="(caution, i) in warnings" :key="i" :caution :target="targetOf?.(caution)" />
    </ul>
    <table v-for="table in shown" :key="table.caption" :aria-label="table.caption">
      <thead>
        <tr>
          <th v-for="(column, index) in [table.caption, ...table.columns]" :key="index" scope="col">
            <MathText :text="column" />
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="([name, ...cells], row) in table.rows" :key="row">
          <th scope="row"><MathText :text="name" /></th>
          <td v-for="(cell, index) in cells" :key="index"><LinkedText :text="cell" /></td>
        </tr>
      </tbody>
    </table>
    <ul v-if="offers.length > 0" class="stack" aria-label="Tips">
      <WarningLine v-for="(caution, i) in offers" :key="i" :caution :target="targetOf?.(caution)" />
    </ul>
    <p v-for="note in notes" :key="note"><LinkedText :text="note" /></p>
  </div>
</template>

<style scoped>
.details {
  flex: none;
  padding: 0.2rem 1rem 0.4rem;
  overflow-x: auto;
  font-size: 0.92rem;
  border-top: 1px solid var(--border);
  user-select: text;
}
table {
  margin: 0.2rem 0;
  font-variant-numeric: tabular-nums;
  border-collapse: collapse;
}
th,
td {
  padding: 0.15rem 1.2rem 0.15rem 0;
  vertical-align: baseline;
  font-weight: normal;
  text-align: left;
  white-space: nowrap;
}
thead,
p {
  color: var(--muted);
}
p {
  margin: 0.2rem 0 0;
}
</style>
