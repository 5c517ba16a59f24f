<script setup lang="ts">
import { IN_LABELS } from '../../engine/experiment/words'
import { wordCaution, type Caution } from '../../engine/measure/warning'
import type { Table } from '../../figure/figure'
import LinkedText from '../help/LinkedText.vue'
import MathText from './MathText.vue'

const { notes = [], warnings = [] } = defineProps<{
  tables: Table[]
  notes?: string[]
  warnings?: Caution[]
}>()
</script>

<template>
  <div
    v-if="tables.length + notes.length + warnings.length > 0"
    class="details"
    role="region"
    aria-label="Chart details"
    tabindex="0"
  >
    <p v-for="(caution, i) in warnings" :key="i" class="warning">
      <LinkedText :text="wordCaution(caution, IN_LABELS)" />
    </p>
    <table v-for="table in tables" :key="table.caption" :aria-label="table.caption">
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
    <p v-for="note in notes" :key="note"><LinkedText :text="note" /></p>
  </div>
</template>

<style scoped>
.details {
  flex: none;
  max-height: 28%;
  padding: 0.2rem 1rem 0.4rem;
  overflow: auto;
  font-size: 0.92rem;
  border-top: 1px solid var(--border);
  outline-offset: -2px;
  user-select: text;
}
table {
  margin-bottom: 0.2rem;
  font-variant-numeric: tabular-nums;
  border-collapse: collapse;
}
th,
td {
  padding: 0.15rem 1.2rem 0.15rem 0;
  vertical-align: baseline;
  font-weight: normal;
  text-align: left;
}
td:first-of-type {
  white-space: nowrap;
}
thead,
p {
  color: var(--muted);
}
p {
  margin: 0.2rem 0 0;
}
.warning {
  padding-left: 0.6rem;
  border-left: 3px solid var(--warning);
  color: var(--text);
}
</style>
