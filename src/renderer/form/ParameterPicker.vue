<script setup lang="ts">
import { ref } from 'vue'
import { nameOf } from '../../engine/experiment/words'
import { PARAMETERS, SWEEP_KEYS, type SweepKey } from '../../engine/model/parameters'

defineProps<{ id: string; label: string; taken: SweepKey[] }>()
const emit = defineEmits<{ pick: [key: SweepKey] }>()

const chosen = ref<SweepKey | ''>('')

/** Arrows and letters change a closed list at each press. That only browses it, and Enter picks. */
let isBrowsing = false

function pick() {
  if (chosen.value) emit('pick', chosen.value)
  chosen.value = ''
}

function press(event: KeyboardEvent) {
  if (event.key === 'Enter' && chosen.value) {
    event.preventDefault()
    return pick()
  }
  isBrowsing = true
  setTimeout(() => (isBrowsing = false))
}
</script>

<template>
  <div class="line">
    <select
      :id
      v-model="chosen"
      class="stretch"
      :aria-label="label"
      @keydown="press"
      @keypress="press"
      @change="isBrowsing || pick()"
    >
      <option value="" hidden>{{ label }}…</option>
      <option v-for="key in SWEEP_KEYS.filter((one) => !taken.includes(one))" :key :value="key">
        {{ nameOf(PARAMETERS[key]) }}
      </option>
    </select>
    <button v-if="chosen" type="button" title="Enter" @click="pick">Add</button>
  </div>
</template>
