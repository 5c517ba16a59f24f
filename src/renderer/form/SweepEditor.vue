<script setup lang="ts">
import { X } from '@lucide/vue'
import { computed } from 'vue'
import type { Field } from '../../engine/experiment/inspect'
import { nameOf } from '../../engine/experiment/words'
import { PARAMETERS, SWEEP_KEYS, type SweepKey } from '../../engine/model/parameters'
import { combinations, isSet, sweptKeys } from '../../engine/experiment/sweep'
import IconButton from '../controls/IconButton.vue'
import NumberInput from '../controls/NumberInput.vue'
import type { Draft } from './draft'
import type { Typed } from './number-text'
import ParameterPicker from './ParameterPicker.vue'
import { presentValue, WEAK_DRIVE } from './presets'

const { draft } = defineProps<{ draft: Draft; field: Field }>()

const keys = computed(() => SWEEP_KEYS.filter((key) => draft.get(`sweep.${key}`) !== undefined))
const at = (path: string) => draft.get(`sweep.${path}`) as Typed
const isList = (key: SweepKey) => typeof at(key) === 'string' || Array.isArray(at(key))
const spacingOf = (key: SweepKey) => (isList(key) ? 'list' : (at(`${key}.scale`) ?? 'linear'))
const name = (key: SweepKey) => nameOf(PARAMETERS[key])

function respace(key: SweepKey, spacing: string) {
  const values = [
    ...new Set(
      combinations(draft.experiment)
        .map((point) => point[key])
        .filter((value) => typeof value === 'number'),
    ),
  ]
  const ends =
    values.length > 1 ? { from: values[0], to: values.at(-1), count: values.length } : PARAMETERS[key].sweep
  draft.choose(`sweep.${key}`, spacing === 'list' ? values : { ...ends, scale: spacing })
}

function add(key: SweepKey) {
  // The frequency of no drive would give the same curve at every point.
  if (key === 'drive_frequency' && !isSet(draft.experiment, 'drive_amplitude')) {
    draft.set(PARAMETERS.drive_amplitude.key, WEAK_DRIVE)
  }
  draft.choose(`sweep.${key}`, PARAMETERS[key].sweep)
}

function remove(key: SweepKey) {
  const { key: own, missing } = PARAMETERS[key]
  // A required parameter needs a value of its own once nothing sweeps it.
  if (missing && draft.get(own) === undefined) draft.set(own, presentValue(key, draft.experiment))
  draft.choose(keys.value.length > 1 ? `sweep.${key}` : 'sweep', undefined)
}
</script>

<template>
  <div v-for="key in keys" :key class="stack axis" role="group" :aria-label="`Sweep of ${name(key)}`">
    <div class="line">
      <span class="stretch name">{{ name(key) }}</span>
      <select
        :value="spacingOf(key)"
        aria-label="Spacing"
        @change="respace(key, ($event.target as HTMLSelectElement).value)"
      >
        <option value="linear">Even steps</option>
        <option value="log">Log steps</option>
        <option value="list">List</option>
      </select>
      <IconButton :icon="X" :label="`Stop sweeping ${name(key)}`" @click="remove(key)" />
    </div>
    <NumberInput
      v-if="isList(key)"
      list
      :model-value="at(key)"
      aria-label="Values"
      @update:model-value="draft.set(`sweep.${key}`, $event ?? [])"
    />
    <div v-else class="line">
      <label v-for="part in ['from', 'to', 'count']" :key="part" class="line stretch">
        <span class="hint">{{ part }}</span>
        <NumberInput
          class="stretch"
          :model-value="at(`${key}.${part}`)"
          @update:model-value="draft.set(`sweep.${key}.${part}`, $event)"
        />
      </label>
    </div>
  </div>
  <ParameterPicker
    :id="field.key"
    label="Sweep a parameter"
    :taken="[...keys, ...sweptKeys(draft.experiment)]"
    @pick="add"
  />
</template>

<style scoped>
.axis {
  gap: 0.25rem;
  margin-bottom: 0.5rem;
}

.name {
  font-weight: 500;
}
</style>
