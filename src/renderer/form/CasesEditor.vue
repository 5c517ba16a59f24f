<script setup lang="ts">
import { TrendingUp, X } from '@lucide/vue'
import { computed, ref } from 'vue'
import { listFields, type Field } from '../../engine/experiment/inspect'
import { shownRange } from '../../engine/experiment/schedule'
import { sweptKeys } from '../../engine/experiment/sweep'
import { IN_LABELS } from '../../engine/experiment/words'
import { PARAMETERS, SCHEDULE_KEYS, SWEEP_KEYS, type ScheduleKey } from '../../engine/model/parameters'
import IconButton from '../controls/IconButton.vue'
import { addColumn, casesOf, removeColumn, replaceCases } from './cases'
import type { Draft } from './draft'
import { isScheduled, type Typed } from './number-text'
import NumberTable from './NumberTable.vue'
import ParameterPicker from './ParameterPicker.vue'
import { firstPoints, MOST_ROWS, schedulePresets } from './presets'
import ScheduleEditor from './ScheduleEditor.vue'
import ScheduleSketch from './ScheduleSketch.vue'

const { draft, field } = defineProps<{ draft: Draft; field: Field }>()

const cases = computed(() => casesOf(draft))
const keys = computed(() => SWEEP_KEYS.filter((key) => cases.value.some((values) => key in values)))
const symbols = computed(() => keys.value.map(IN_LABELS.short))
const rows = computed(() => cases.value.map((values) => keys.value.map((key) => values[key] as Typed)))
const fromRows = (table: Typed[][]) =>
  table.map((cells) => Object.fromEntries(keys.value.map((key, i) => [key, cells[i]])))

const points = computed(() => firstPoints(draft.experiment).slice(0, MOST_ROWS))
/** For each column that may hold schedules, its name and the one scale of its sketches. */
const scheduled = computed(() =>
  keys.value.map((key) => {
    const name = SCHEDULE_KEYS.find((one) => one === key)
    if (!name) return undefined
    const ranges = points.value.map((point) => shownRange(point[name], point.end))
    const lowest = Math.min(...ranges.map((one) => one.lowest))
    return { name, range: { lowest, highest: Math.max(...ranges.map((one) => one.highest)) } }
  }),
)

/** The cell whose schedule is being edited, under the table. */
const opened = ref<{ row: number; name: ScheduleKey }>()
const isSchedule = (row: number, name: ScheduleKey) => isScheduled(cases.value[row]?.[name])
const isOpen = (row: number, name: ScheduleKey) => opened.value?.row === row && opened.value.name === name
const fieldOf = (name: ScheduleKey) => listFields().find(({ key }) => key === PARAMETERS[name].key) as Field

function schedule(row: number, name: ScheduleKey) {
  draft.choose(`cases.${row}.${name}`, schedulePresets(name, points.value[row] ?? points.value[0]).Ramp)
  opened.value = { row, name }
}

function removeRow(left: Typed[][]) {
  opened.value = undefined
  // Both go by the number of the case, which has changed.
  for (const key of draft.constants.keys()) if (key.startsWith('cases.')) draft.constants.delete(key)
  replaceCases(draft, fromRows(left))
}
</script>

<template>
  <NumberTable
    v-if="cases.length > 0"
    :columns="symbols"
    :rows
    row-name="case"
    :sound="draft.problemsAt(field.key).length === 0"
    @edit="draft.set(field.key, fromRows($event))"
    @remove="removeRow"
  >
    <template #heading="{ column }">
      <span class="line heading">
        <span class="clipped">{{ symbols[column] }}</span>
        <IconButton
          :icon="X"
          :label="`Remove the column ${symbols[column]}`"
          @click="removeColumn(draft, keys[column])"
        />
      </span>
    </template>
    <template #cell="{ row, column }">
      <template v-for="{ name, range } in scheduled[column] ? [scheduled[column]] : []" :key="name">
        <button
          v-if="isSchedule(row, name)"
          type="button"
          class="sketch stretch"
          title="Edit this schedule"
          :aria-label="`Schedule of ${symbols[column]} in case ${row + 1}`"
          :aria-pressed="isOpen(row, name)"
          @click="opened = isOpen(row, name) ? undefined : { row, name }"
        >
          <ScheduleSketch v-if="points[row]" :name :range :point="points[row]" />
        </button>
        <IconButton
          v-else
          :icon="TrendingUp"
          :label="`Give case ${row + 1} a schedule of ${symbols[column]}`"
          @click="schedule(row, name)"
        />
      </template>
    </template>
  </NumberTable>
  <div v-if="opened && isSchedule(opened.row, opened.name)" class="opened">
    <ScheduleEditor
      :key="`${opened.row} ${opened.name}`"
      :draft
      :field="fieldOf(opened.name)"
      :of-case="opened.row"
    />
  </div>
  <div class="line">
    <ParameterPicker
      :id="field.key"
      class="stretch"
      :label="cases.length > 0 ? 'Add a column' : 'Vary a parameter by case'"
      :taken="[...keys, ...sweptKeys(draft.experiment)]"
      @pick="addColumn(draft, $event)"
    />
    <button
      v-if="cases.length > 0"
      type="button"
      @click="replaceCases(draft, [...cases, { ...cases.at(-1) }])"
    >
      Add a case
    </button>
  </div>
</template>

<style scoped>
.heading {
  justify-content: end;
  gap: 0;
  margin-right: -0.3rem;
}

.sketch {
  min-width: 2.2rem;
  padding: 0 0.25rem;
}

.sketch svg {
  height: 1.8rem;
  border: 0;
  background: none;
}

.opened {
  margin: 0.3rem 0 0.4rem;
  padding-left: 0.6rem;
  border-left: 2px solid var(--accent);
}
</style>
