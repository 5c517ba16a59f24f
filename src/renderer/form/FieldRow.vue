<script setup lang="ts">
import { computed } from 'vue'
import type { Field } from '../../engine/experiment/inspect'
import { IN_LABELS, nameOf } from '../../engine/experiment/words'
import { parameterAt, PARAMETERS } from '../../engine/model/parameters'
import { rounded } from '../../engine/rounding'
import NumberInput from '../controls/NumberInput.vue'
import type { Draft } from './draft'
import FieldLabel from './FieldLabel.vue'
import { GIVEN_TO_MEASURE, setBy } from './layout'
import { writeField, type Typed } from './number-text'

const { draft, field } = defineProps<{ draft: Draft; field: Field }>()

const value = computed(() => draft.get(field.key) as Typed)
// A wrong value stays in sight, to be corrected, even if something replaces it.
const setter = computed(
  () => (value.value === undefined || draft.problemsAt(field.key).length === 0) && setBy(draft, field),
)
const name = parameterAt(field.key)
const implied = name && PARAMETERS[name].implied
// A chosen value may be a range, or far smaller than a slider's step.
const hasSlider = computed(
  () => field.slider && !(draft.experiment.measure && !GIVEN_TO_MEASURE.includes(field.key)),
)
const position = computed({
  get() {
    const shown = value.value ?? field.default ?? implied
    return typeof shown !== 'number' ? 0 : field.slider?.log ? Math.log10(shown) : shown
  },
  set: (at) => draft.set(field.key, field.slider?.log ? rounded(10 ** at, 2) : at),
})
const meaning = computed(() => draft.chosen(field.key) || writeField(field.default as Typed) || field.absent)
const allowed = IN_LABELS.allowed({ allowed: '', ...field })
const tip = computed(() => `${nameOf(field)}: ${allowed}${field.absent ? `. If empty: ${field.absent}` : ''}`)
</script>

<template>
  <div class="line">
    <FieldLabel :field :class="{ stretch: !hasSlider }" />
    <span v-if="setter" :id="field.key" tabindex="-1" class="swept hint stretch">set by {{ setter }}</span>
    <select
      v-else-if="field.choices"
      :id="field.key"
      :value="value ?? ''"
      :class="{ unset: value === undefined }"
      :aria-label="nameOf(field)"
      :aria-describedby="`${field.key}-about`"
      @change="draft.set(field.key, ($event.target as HTMLSelectElement).value || undefined)"
    >
      <option v-if="field.default === undefined" value="">{{ meaning }}</option>
      <option v-for="choice in field.choices" :key="choice">{{ choice }}</option>
    </select>
    <input
      v-else-if="implied === false"
      :id="field.key"
      type="checkbox"
      :checked="draft.get(field.key) === true"
      :aria-describedby="`${field.key}-about`"
      @change="draft.choose(field.key, ($event.target as HTMLInputElement).checked || undefined)"
    />
    <template v-else>
      <input
        v-if="hasSlider"
        v-model.number="position"
        type="range"
        class="stretch"
        :min="field.slider?.min"
        :max="field.slider?.max"
        :step="field.slider?.step"
        :aria-label="nameOf(field)"
        :aria-valuetext="writeField(value) || meaning"
      />
      <NumberInput
        :id="field.key"
        :model-value="value"
        :list="field.list"
        :class="{ narrow: hasSlider }"
        :invalid="draft.problemsAt(field.key).length > 0"
        :placeholder="meaning"
        :title="tip"
        :aria-label="nameOf(field)"
        :aria-describedby="`${field.key}-about`"
        @update:model-value="draft.set(field.key, $event)"
      />
    </template>
  </div>
</template>

<style scoped>
div {
  min-height: 1.7rem;
}

select,
input:not([type]) {
  flex: none;
  width: 10rem;
  text-overflow: ellipsis;
}

input.narrow:not([type]) {
  width: 5rem;
}

.swept {
  line-height: 2rem;
  text-align: right;
}
</style>
