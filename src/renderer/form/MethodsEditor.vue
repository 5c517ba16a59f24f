<script setup lang="ts">
import { computed } from 'vue'
import type { Field } from '../../engine/experiment/inspect'
import { METHOD_NAMES, METHODS, type MethodName } from '../../engine/model/methods'
import { placeOfMethod } from '../help/places'
import type { Draft } from './draft'

const { draft, field } = defineProps<{ draft: Draft; field: Field }>()

const chosen = computed({
  get: () => draft.get(field.key) as MethodName[],
  // In a fixed order, so that ticking a method off and on again changes nothing.
  set: (names) =>
    draft.set(
      field.key,
      METHOD_NAMES.filter((name) => names.includes(name)),
    ),
})
</script>

<template>
  <div :id="field.key" class="methods" role="group" :aria-describedby="`${field.key}-about`" tabindex="-1">
    <label v-for="name in METHOD_NAMES" :key="name" class="line" :title="METHODS[name].help">
      <input
        v-model="chosen"
        type="checkbox"
        :value="name"
        :data-help="placeOfMethod(name)"
        :aria-description="METHODS[name].help"
      />
      {{ METHODS[name].label }}
    </label>
  </div>
</template>

<style scoped>
.methods {
  display: grid;
  grid-template-columns: 1fr 1fr;
  margin-bottom: 0.15rem;
}

label {
  height: 1.7rem;
  font-weight: 500;
}
</style>
