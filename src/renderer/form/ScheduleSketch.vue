<script setup lang="ts">
import { computed } from 'vue'
import { expandPoints } from '../../engine/experiment/point'
import { valueAt, valueRange } from '../../engine/experiment/schedule'
import type { Experiment } from '../../engine/experiment/schema'

const { experiment } = defineProps<{ experiment: Experiment }>()

/** θ against t over the run, in a box 100 wide and high, with the height of θ = 1. */
const sketch = computed(() => {
  const [{ theta, end }] = expandPoints(experiment)
  const y = (value: number) => 100 - (90 * value) / Math.max(1.2, valueRange(theta).highest)
  const inside = Array.isArray(theta) ? theta.filter(([t]) => t <= end) : []
  const knots = [[0, inside[0]?.[1] ?? valueAt(theta, 0)], ...inside, [end, valueAt(theta, end)]]
  return { critical: y(1), points: knots.map(([t, value]) => `${(100 * t) / end},${y(value)}`).join(' ') }
})
</script>

<template>
  <svg
    viewBox="0 0 100 100"
    preserveAspectRatio="none"
    role="img"
    aria-label="θ against t. The dashed line is θ = 1."
  >
    <line x1="0" x2="100" :y1="sketch.critical" :y2="sketch.critical" />
    <polyline :points="sketch.points" />
  </svg>
</template>

<style scoped>
svg {
  width: 100%;
  height: 3.6rem;
  border: 1px solid var(--border);
  border-radius: var(--radius);
  background: var(--bg);
}

line,
polyline {
  fill: none;
  stroke: var(--accent);
  stroke-width: 1.5;
  vector-effect: non-scaling-stroke;
}

line {
  stroke: var(--edge);
  stroke-width: 1;
  stroke-dasharray: 4 3;
}
</style>
