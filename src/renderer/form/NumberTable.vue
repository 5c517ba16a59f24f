<script setup lang="ts">
import { X } from '@lucide/vue'
import IconButton from '../controls/IconButton.vue'
import NumberInput from '../controls/NumberInput.vue'
import type { Typed } from './number-text'
import { MOST_ROWS } from './presets'

const { rows } = defineProps<{ columns: string[]; rows: Typed[][]; rowName: string; sound?: boolean }>()
const emit = defineEmits<{ edit: [rows: Typed[][]]; remove: [rows: Typed[][]] }>()

function edit(row: number, column: number, value: Typed) {
  emit(
    'edit',
    rows.map((cells, i) => (i === row ? cells.map((cell, j) => (j === column ? value : cell)) : cells)),
  )
}
</script>

<template>
  <table>
    <thead>
      <tr>
        <th v-for="(name, column) in columns" :key="name" scope="col">
          <slot name="heading" :column>{{ name }}</slot>
        </th>
        <td class="last" />
      </tr>
    </thead>
    <tbody>
      <tr v-for="(cells, row) in rows.slice(0, MOST_ROWS)" :key="row">
        <td v-for="(name, column) in columns" :key="name">
          <div class="line cell">
            <NumberInput
              v-if="!Array.isArray(cells[column])"
              :model-value="cells[column]"
              :invalid="sound ? false : undefined"
              :aria-label="`${name} of ${rowName} ${row + 1}`"
              @update:model-value="edit(row, column, $event)"
            />
            <slot name="cell" :row :column />
          </div>
        </td>
        <td>
          <IconButton
            :icon="X"
            :label="`Remove ${rowName} ${row + 1}`"
            @click="
              emit(
                'remove',
                rows.filter((_, i) => i !== row),
              )
            "
          />
        </td>
      </tr>
    </tbody>
  </table>
  <p v-if="rows.length > MOST_ROWS" class="hint">
    And {{ rows.length - MOST_ROWS }} more. Export the experiment as TOML to edit them.
  </p>
</template>

<style scoped>
table {
  width: 100%;
  border-collapse: collapse;
  table-layout: fixed;
}

th {
  padding-right: 0.5rem;
  color: var(--accent);
  font-weight: 600;
  text-align: right;
}

td {
  padding: 0.1rem 0.2rem 0.1rem 0;
}

.last {
  width: 2rem;
}

.cell {
  gap: 0;
}

input {
  width: 100%;
}
</style>
