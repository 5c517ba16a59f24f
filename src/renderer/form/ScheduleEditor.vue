<script setup lang="ts">
import { computed } from 'vue'
import type { Field } from '../../engine/experiment/inspect'
import { parameterAt, symbolOf, type ScheduleKey } from '../../engine/model/parameters'
import type { Draft } from './draft'
import FieldLabel from './FieldLabel.vue'
import FieldRow from './FieldRow.vue'
import { isOverridden } from './layout'
import type { Typed } from './number-text'
import NumberTable from './NumberTable.vue'
import { presentValue, schedulePreset, SCHEDULES } from './presets'
import ScheduleSketch from './ScheduleSketch.vue'

const { draft, field } = defineProps<{ draft: Draft; field: Field }>()

const name = parameterAt(field.key) as ScheduleKey

const knots = computed(() => {
  const value = draft.get(field.key)
  return Array.isArray(value) ? (value as Typed[][]) : undefined
})

const hold = () =>
  draft.choose(field.key, draft.constants.get(field.key) ?? presentValue(name, draft.experiment))

function start(kind: (typeof SCHEDULES)[number]) {
  const constant = knots.value && draft.constants.get(field.key)
  draft.choose(field.key, schedulePreset(name, kind, draft.experiment, constant))
}

function extend(points: Typed[][]) {
  const [t, value] = points.at(-1) ?? []
  draft.choose(field.key, [...points, [typeof t === 'number' ? 2 * t || 100 : t, value]])
}
</script>

<template>
  <template v-if="knots">
    <div :id="field.key" class="line" tabindex="-1">
      <FieldLabel :field class="stretch" />
      <button type="button" class="link" @click="extend(knots)">Add a point</button>
      <button type="button" class="link" @click="hold">Constant</button>
    </div>
    <ScheduleSketch :name :experiment="draft.experiment" />
    <NumberTable
      :columns="['t', symbolOf(name)]"
      :rows="knots"
      row-name="point"
      @edit="draft.set(field.key, $event)"
      @remove="$event.length > 0 ? draft.choose(field.key, $event) : hold()"
    />
    <p class="hint">Linear between points, then held. The same t twice makes a jump.</p>
  </template>
  <FieldRow v-else :draft :field />
  <div v-if="!isOverridden(draft, field)" class="line schedules" role="group" aria-label="Schedule">
    <span class="hint">Schedule:</span>
    <button v-for="kind in SCHEDULES" :key="kind" type="button" class="link" @click="start(kind)">
      {{ kind }}
    </button>
  </div>
</template>

<style scoped>
.schedules {
  order: 1;
  gap: 0.1rem;
}
</style>
