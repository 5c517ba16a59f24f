<script setup lang="ts">
import { nameOf } from '../../engine/experiment/words'
import { PARAMETERS, SWEEP_KEYS, type SweepKey } from '../../engine/model/parameters'

defineProps<{ label: string; taken: SweepKey[] }>()
const emit = defineEmits<{ pick: [key: SweepKey] }>()

function pick(event: Event) {
  const select = event.target as HTMLSelectElement
  emit('pick', select.value as SweepKey)
  select.value = ''
}
</script>

<template>
  <select :aria-label="label" @change="pick">
    <option value="" selected hidden>{{ label }}…</option>
    <option v-for="key in SWEEP_KEYS.filter((one) => !taken.includes(one))" :key :value="key">
      {{ nameOf(PARAMETERS[key]) }}
    </option>
  </select>
</template>
