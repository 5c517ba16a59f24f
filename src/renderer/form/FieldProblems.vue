<script setup lang="ts">
import { ref, watch } from 'vue'
import type { Problem } from '../../engine/input-error'

const { problems } = defineProps<{ problems: Problem[]; help: string }>()

/** "1e" is on its way to "1e6", so a complaint waits for a pause in the typing. */
const PATIENCE_MS = 500

const text = () =>
  problems
    .slice(0, 3)
    .map(({ message }) => message)
    .join('\n')
const shown = ref(text())

watch(text, (now, _before, onCleanup) => {
  const timer = setTimeout(() => (shown.value = now), now ? PATIENCE_MS : 0)
  onCleanup(() => clearTimeout(timer))
})
</script>

<template>
  <div>
    <p v-if="shown" class="problem selectable" role="alert">{{ shown }}</p>
    <p v-else class="hint">{{ help }}</p>
  </div>
</template>

<style scoped>
.problem {
  white-space: pre-line;
}
</style>
