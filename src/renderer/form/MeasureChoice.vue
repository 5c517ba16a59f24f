<script setup lang="ts">
import { computed } from 'vue'
import type { Field } from '../../engine/experiment/inspect'
import { IN_LABELS } from '../../engine/experiment/words'
import { MEASURE_NAMES, MEASURES, type MeasureName } from '../../engine/model/measures'
import { outlookOf } from '../../engine/plan/outlook'
import RemedyButton from '../experiment/RemedyButton.vue'
import type { Draft } from './draft'
import FieldLabel from './FieldLabel.vue'
import { BY_HAND } from './presets'

const { draft } = defineProps<{ draft: Draft; field: Field }>()

const outlook = computed(() => (draft.problems.length > 0 ? [] : outlookOf(draft.experiment, IN_LABELS)))
</script>

<template>
  <div class="line">
    <FieldLabel :field class="stretch" />
    <select
      :id="field.key"
      :value="draft.get(field.key) ?? ''"
      :aria-describedby="`${field.key}-about`"
      @change="draft.chooseMeasure((($event.target as HTMLSelectElement).value as MeasureName) || undefined)"
    >
      <option v-for="name in MEASURE_NAMES" :key="name" :value="name">{{ MEASURES[name].label }}</option>
      <option value="">{{ BY_HAND.label }}</option>
    </select>
  </div>
  <div v-for="{ warning, where } in outlook" :key="warning.kind" class="stack outlook" role="note">
    <p>{{ where && `At ${where}: ` }}{{ warning.cause }}</p>
    <RemedyButton v-if="warning.remedy" :remedy="warning.remedy" :target="{}" />
  </div>
</template>

<style scoped>
select {
  flex: none;
  width: 10rem;
}

.outlook {
  order: 1;
  align-items: start;
  gap: 0.35rem;
  margin-top: 0.3rem;
  padding: 0.5rem 0.6rem;
  border-radius: var(--radius);
  background: color-mix(in srgb, var(--warning) 11%, transparent);
  font-size: 0.92rem;
}
</style>
