<script setup lang="ts">
import type { Field } from '../../engine/experiment/inspect'
import type { Draft } from './draft'
import FieldLabel from './FieldLabel.vue'

defineProps<{ draft: Draft; field: Field }>()
</script>

<template>
  <div class="line">
    <FieldLabel :field class="stretch" />
    <input
      :id="field.key"
      type="checkbox"
      :checked="draft.get(field.key) === true"
      :aria-describedby="`${field.key}-about`"
      @change="draft.choose(field.key, ($event.target as HTMLInputElement).checked || undefined)"
    />
  </div>
</template>

<style scoped>
div {
  min-height: 1.7rem;
}
</style>
