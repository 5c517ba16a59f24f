<script setup lang="ts">
import { computed } from 'vue'
import type { Target } from '../../engine/measure/remedy'
import type { Remedy } from '../../engine/measure/warning'
import { request } from '../state/bridge'
import { perform } from '../state/commands'
import { draft, project, selected, statusOfEntry } from '../state/session'
import { offerOf } from './remedies'

/** With a `label` for the change, the button does not spell it out. */
const { remedy, target, label } = defineProps<{ remedy: Remedy; target: Target; label?: string }>()

const offer = computed(() => {
  if (!draft.value || !selected.value || project.value.readOnly) return undefined
  return offerOf(remedy, target, draft.value.experiment, statusOfEntry(selected.value))
})

async function apply() {
  const { experiment, done = '' } = offer.value ?? {}
  if (!experiment || !selected.value) return perform('run')
  draft.value?.commit()
  await request('remedy', { entry: selected.value.id, experiment, done })
}
</script>

<template>
  <button
    v-if="offer"
    :disabled="!!draft?.problems.length"
    :title="offer.label"
    @click="$event.detail > 1 || apply()"
  >
    <span class="clipped">{{ (offer.experiment && label) || offer.label }}</span>
  </button>
</template>
