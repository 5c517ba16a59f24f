<script setup lang="ts">
import { perform } from '../state/commands'
</script>

<template>
  <button class="floating primary" @click="perform('switchPane')">Skip to the results (F6)</button>
</template>

<style scoped>
button {
  top: 0.9rem;
  left: 0.5rem;
}
/* Only the keyboard finds it. */
button:not(:focus) {
  clip-path: inset(50%);
}
</style>
