<script setup lang="ts">
import { computed } from 'vue'
import type { Field } from '../../engine/experiment/inspect'
import { FUNCTION_NAMES } from '../../engine/experiment/formula'
import { firstValue, shownRange } from '../../engine/experiment/schedule'
import { parameterAt, symbolOf, type ScheduleKey } from '../../engine/model/parameters'
import NumberInput from '../controls/NumberInput.vue'
import { view } from '../state/session'
import type { Draft } from './draft'
import FieldLabel from './FieldLabel.vue'
import FieldRow from './FieldRow.vue'
import { setBy } from './layout'
import { isFormula, type Typed } from './number-text'
import NumberTable from './NumberTable.vue'
import { firstPoints, schedulePresets } from './presets'
import ScheduleSketch from './ScheduleSketch.vue'

const { draft, field, ofCase } = defineProps<{
  draft: Draft
  field: Field
  /** Edits the schedule of this case, counted from 0, and not the experiment's own. */
  ofCase?: number
}>()

const name = parameterAt(field.key) as ScheduleKey
const inCase = ofCase !== undefined
const key = inCase ? `cases.${ofCase}.${name}` : field.key
const whose = inCase ? ` in case ${ofCase + 1}` : ''

const knots = computed(() => {
  const value = draft.get(key)
  return Array.isArray(value) ? (value as Typed[][]) : undefined
})
const hasFormula = computed(() => isFormula(draft.get(key)))
/** A formula is typed into the field of the number, which then takes the slider's room. */
const row = computed(() => (hasFormula.value ? { ...field, slider: undefined } : field))
const point = computed(() => {
  // While the form is wrong, its last sound experiment may lack this case.
  const points = firstPoints(draft.experiment)
  return points[ofCase ?? 0] ?? points[0]
})
const presets = computed(() =>
  schedulePresets(name, point.value, knots.value || hasFormula.value ? draft.constants.get(key) : undefined),
)

function hold() {
  const { [name]: schedule, end } = point.value
  draft.choose(
    key,
    draft.constants.get(key) ?? Math.min(firstValue(schedule), shownRange(schedule, end).highest),
  )
}

function extend(points: Typed[][]) {
  const [t, value] = points.at(-1) ?? []
  draft.choose(key, [...points, [typeof t === 'number' ? 2 * t || 100 : t, value]])
}
</script>

<template>
  <div v-if="knots" class="stack points" role="group" :aria-label="`Points of ${symbolOf(name)}${whose}`">
    <div :id="key" class="line heading" tabindex="-1">
      <FieldLabel
        :field="inCase ? { ...field, key, label: `Case ${ofCase! + 1}:` } : field"
        class="stretch"
      />
      <button type="button" class="link" @click="extend(knots)">Add a point</button>
      <button type="button" class="link" @click="hold">Constant</button>
    </div>
    <ScheduleSketch :name :point />
    <NumberTable
      :columns="['t', symbolOf(name)]"
      :rows="knots"
      row-name="point"
      @edit="draft.set(key, $event)"
      @remove="$event.length > 0 ? draft.choose(key, $event) : hold()"
    />
    <p class="hint">Linear between points, then held. The same t twice makes a jump.</p>
  </div>
  <FieldRow v-else-if="!inCase" :draft :field="row" :class="{ formula: hasFormula }" />
  <NumberInput
    v-else
    :model-value="draft.get(key) as Typed"
    :invalid="draft.problemsAt(`cases.${name}`).length > 0"
    class="own"
    :aria-label="`Formula of ${symbolOf(name)}${whose}`"
    @update:model-value="draft.set(key, $event)"
  />
  <div v-if="hasFormula" class="stack points">
    <ScheduleSketch :name :point :class="{ outdated: draft.problems.length > 0 }" />
    <p class="line hint heading">
      <span class="stretch" :title="FUNCTION_NAMES.join(', ')">Use t, + - * / ^, exp, sin, atanh, max …</span>
      <button type="button" class="link" @click="hold">Constant</button>
    </p>
  </div>
  <div
    v-if="inCase || !(setBy(draft, field) || (draft.experiment.measure && !view.expert))"
    class="line schedules"
    role="group"
    :aria-label="`Schedules for ${symbolOf(name)}${whose}`"
  >
    <span class="hint">Schedule:</span>
    <button
      v-for="(preset, kind) in presets"
      :key="kind"
      type="button"
      class="link"
      @click="draft.choose(key, preset)"
    >
      {{ kind }}
    </button>
  </div>
</template>

<style scoped>
.points {
  gap: 0.15rem;
}

.heading {
  gap: 0.1rem;
}

.line.formula :deep(input:not([type])),
.own {
  width: 62%;
  text-align: left;
}

input.own {
  width: 100%;
}

.outdated {
  opacity: 0.4;
}

.schedules {
  order: 1;
  gap: 0.1rem;
}
</style>
