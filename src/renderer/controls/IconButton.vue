<script setup lang="ts">
import type { Component } from 'vue'
import type { Command } from '../../ipc/commands'
import { perform } from '../state/commands'
import { shortcutOf } from '../state/keys'

defineProps<{ icon: Component; label: string; command?: Command }>()
</script>

<template>
  <button
    type="button"
    class="quiet icon-button"
    :aria-label="label"
    :title="command ? `${label} (${shortcutOf(command)})` : label"
    @click="command && perform(command)"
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
