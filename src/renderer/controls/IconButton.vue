<script setup lang="ts">
import type { Component } from 'vue'

defineProps<{ icon: Component; label: string; shortcut?: string }>()
</script>

<template>
  <button
    type="button"
    class="quiet icon-button"
    :aria-label="label"
    :title="shortcut ? `${label} (${shortcut})` : label"
  >
    <component :is="icon" />
  </button>
</template>

<style scoped>
button.icon-button {
  flex: none;
  width: 1.85rem;
  min-height: 1.85rem;
  padding: 0;
  color: var(--muted);
}

button.icon-button:enabled:hover {
  color: var(--text);
}
</style>
