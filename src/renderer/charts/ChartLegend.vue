<script setup lang="ts">
import { SWATCH_LENGTH, swatchPaths } from '../../figure/draw/paths'
import { pathAttributes } from '../../figure/draw/pen'
import type { LegendEntry } from '../../figure/figure'
import { theme } from '../state/session'
import MathText from './MathText.vue'

defineProps<{ entries: LegendEntry[] }>()
defineEmits<{ toggle: [entry: LegendEntry] }>()

const swatch = (entry: LegendEntry) => swatchPaths(entry, 1, 7, { theme: theme.value, unit: 1, grain: 1 })
</script>

<template>
  <div class="legend" role="group" aria-label="Legend">
    <button
      v-for="entry in entries"
      :key="entry.keys.join() + entry.label"
      class="quiet"
      role="switch"
      :aria-checked="!entry.hidden"
      :aria-label="entry.label"
      :title="entry.hidden ? 'Show' : 'Hide'"
      @click="$emit('toggle', entry)"
    >
      <svg :viewBox="`0 0 ${SWATCH_LENGTH + 2} 14`" fill="none" aria-hidden="true">
        <path v-for="(path, index) in swatch(entry)" :key="index" v-bind="pathAttributes(path)" />
      </svg>
      <MathText class="name clipped" :text="entry.label" />
    </button>
  </div>
</template>

<style scoped>
.legend {
  display: flex;
  flex: none;
  flex-wrap: wrap;
  justify-content: center;
  min-height: 1.7rem;
  max-height: 5.2rem;
  overflow-y: auto;
}
.legend button {
  height: 1.7rem;
  min-height: 0;
  padding: 0 0.5rem;
  font-weight: normal;
  color: var(--text);
  outline-offset: -2px;
}
.legend svg {
  width: 2.3rem;
  height: 1.08rem;
}
.name {
  max-width: 26rem;
  line-height: 1.7rem;
}
[aria-checked='false'] svg {
  opacity: 0.3;
}
[aria-checked='false'] .name {
  color: var(--muted);
  text-decoration: line-through;
}
</style>
