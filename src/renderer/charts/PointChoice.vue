<script setup lang="ts">
import { computed, ref } from 'vue'
import type { Chart } from '../../engine/experiment/charts'
import { mostPoints, shownPoints } from '../../figure/scene'
import { VIEWS } from '../../figure/views/registry'
import MathText from './MathText.vue'

const props = defineProps<{ chart: Chart; labels: string[] }>()
const emit = defineEmits<{ change: [points: number[] | undefined] }>()

const MOST_ROWS = 100

const filter = ref('')
const shown = computed(
  () => new Set(shownPoints(props.chart, props.labels.length, mostPoints(VIEWS[props.chart.view]))),
)
const rows = computed(() =>
  props.labels
    .map((label, index) => ({ label, index }))
    .filter(({ label }) => label.includes(filter.value.trim())),
)

function flip(index: number) {
  const next = new Set(shown.value)
  if (!next.delete(index)) next.add(index)
  const numbers = [...next].sort((a, b) => a - b).map((one) => one + 1)
  emit('change', numbers)
}
</script>

<template>
  <div class="points">
    <input
      v-if="labels.length > 20"
      v-model="filter"
      type="search"
      aria-label="Find a point"
      placeholder="Find a value"
    />
    <div v-for="{ label, index } in rows.slice(0, MOST_ROWS)" :key="index" class="line row">
      <label class="line stretch">
        <input
          type="checkbox"
          :aria-label="label"
          :checked="shown.has(index)"
          :disabled="shown.size === 1 && shown.has(index)"
          @change="flip(index)"
        />
        <MathText :text="label" />
      </label>
      <button class="quiet" :aria-label="`Only ${label}`" @click="emit('change', [index + 1])">only</button>
    </div>
    <p v-if="rows.length > MOST_ROWS">{{ rows.length - MOST_ROWS }} more. Type a value to find them.</p>
    <button @click="emit('change', undefined)">The whole sweep</button>
  </div>
</template>

<style scoped>
.points {
  display: grid;
  gap: 0.15rem;
}
.row button {
  height: 1.5rem;
  min-height: 0;
  color: var(--muted);
}
p {
  margin: 0.3rem 0;
  color: var(--muted);
}
</style>
