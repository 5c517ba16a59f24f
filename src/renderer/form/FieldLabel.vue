<script setup lang="ts">
import type { Field } from '../../engine/experiment/inspect'

defineProps<{ field: Field }>()
</script>

<template>
  <label :for="field.key">
    {{ field.label }} <span v-if="field.symbol" class="symbol">{{ field.symbol }}</span>
  </label>
</template>

<style scoped>
label {
  min-width: 7.8rem;
  font-weight: 500;
  white-space: nowrap;
}

.symbol {
  margin-left: 0.15rem;
  color: var(--accent);
  font-weight: 600;
}
</style>
