<script setup lang="ts">
import { computed } from 'vue'
import type { Point } from '../../engine/experiment/point'
import { firstValue, shownRange, valueAt } from '../../engine/experiment/schedule'
import { symbolOf, type ScheduleKey } from '../../engine/model/parameters'
import { middleOf } from './presets'

const { point, name, range } = defineProps<{
  point: Point
  name: ScheduleKey
  /** The values to make room for, where several sketches are compared. */
  range?: ReturnType<typeof shownRange>
}>()

const [symbol, middle] = [symbolOf(name), middleOf(name)]

/** The value against t over the run, in a box 100 wide and high, with the height of the dashed line. */
const sketch = computed(() => {
  const { [name]: schedule, end } = point
  const { lowest, highest } = range ?? shownRange(schedule, end)
  const [bottom, top] = [Math.min(middle, lowest), Math.max(middle, highest)]
  const y = (value: number) =>
    top > bottom ? Math.max(-100, 86 - (72 * (value - bottom)) / (top - bottom)) : 50
  const inside = Array.isArray(schedule) ? schedule.filter(([t]) => t <= end) : []
  const knots = [[0, firstValue(schedule)], ...inside, [end, valueAt(schedule, end)]]
  return { dashed: y(middle), points: knots.map(([t, value]) => `${(100 * t) / end},${y(value)}`).join(' ') }
})
</script>

<template>
  <svg
    viewBox="0 0 100 100"
    preserveAspectRatio="none"
    role="img"
    :aria-label="`${symbol} against t. The dashed line is ${symbol} = ${middle}.`"
  >
    <line x1="0" x2="100" :y1="sketch.dashed" :y2="sketch.dashed" />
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
