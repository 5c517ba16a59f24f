<script setup lang="ts">
import { computed } from 'vue'
import type { Field } from '../../engine/experiment/inspect'
import type { ParameterValues } from '../../engine/model/parameters'
import type { Draft } from './draft'
import FieldLabel from './FieldLabel.vue'

const { draft, field } = defineProps<{ draft: Draft; field: Field }>()

const unset = computed(() => draft.chosen(field.key) ?? 'None')

const WELLS: Record<NonNullable<ParameterValues['equilibrium']>, string> = {
  both: 'Both wells',
  positive: 'Positive well',
  negative: 'Negative well',
}
</script>

<template>
  <div class="line">
    <FieldLabel :field class="stretch" />
    <select
      :id="field.key"
      :value="draft.get(field.key) ?? ''"
      :class="{ unset: draft.chosen(field.key) }"
      :aria-describedby="`${field.key}-about`"
      @change="draft.chooseEquilibrium(($event.target as HTMLSelectElement).value || undefined)"
    >
      <option value="">{{ unset }}</option>
      <option v-for="(label, wells) in WELLS" :key="wells" :value="wells">{{ label }}</option>
    </select>
  </div>
</template>

<style scoped>
select {
  flex: none;
  width: 10rem;
}
</style>
