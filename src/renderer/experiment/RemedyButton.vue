<script setup lang="ts">
import { computed } from 'vue'
import type { Target } from '../../engine/measure/remedy'
import type { Remedy } from '../../engine/measure/warning'
import { request } from '../state/bridge'
import { perform } from '../state/commands'
import { draft, project, selected, statusOfEntry } from '../state/session'
import { offerOf } from './remedies'

const { remedy, target } = defineProps<{ remedy: Remedy; target: Target }>()

const offer = computed(() => {
  if (!draft.value || !selected.value || project.value.readOnly) return undefined
  return offerOf(remedy, target, draft.value.experiment, statusOfEntry(selected.value))
})

async function apply() {
  const { label, experiment } = offer.value ?? {}
  if (!experiment || !selected.value) return perform('run')
  draft.value?.commit()
  await request('remedy', { entry: selected.value.id, experiment, done: `Applied “${label}”.` })
}
</script>

<template>
  <button
    v-if="offer"
    :disabled="!!draft?.problems.length"
    :title="offer.label"
    @click="$event.detail > 1 || apply()"
  >
    <span class="clipped">{{ offer.label }}</span>
  </button>
</template>
