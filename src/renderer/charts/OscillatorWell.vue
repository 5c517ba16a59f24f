<script setup lang="ts">
import { computed } from 'vue'
import { forceAt } from '../../engine/experiment/force'
import type { Point } from '../../engine/experiment/point'
import { valueAt } from '../../engine/experiment/schedule'
import { isForced } from '../../engine/laws/conditions'
import { METHODS, SIMULATION } from '../../engine/model/methods'
import { printNumber } from '../../engine/print'
import type { Strip } from '../../engine/result'
import { colourOf } from '../../figure/style'
import { theme } from '../state/session'
import MathText from './MathText.vue'
import { reachOf, wellPicture } from './well'

const props = defineProps<{ strip: Strip; row: number; point: Point }>()

const reach = computed(() => reachOf(props.strip))
const t = computed(() => props.strip.t[props.row])
const theta = computed(() => valueAt(props.point.theta, t.value))
const force = computed(() => forceAt(props.point, t.value))
const picture = computed(() => wellPicture(props.point, t.value, reach.value))
const ball = computed(() => picture.value.place(props.strip.x[props.row]))
const centre = computed(() => picture.value.place(props.strip.c1[props.row] + force.value))
const forced = computed(() => isForced(props.point))
</script>

<template>
  <div class="well" role="img" aria-label="The oscillator in its effective potential">
    <svg>
      <svg viewBox="0 0 100 100" preserveAspectRatio="none"><polyline :points="picture.outline" /></svg>
      <line :x1="`${centre.x}%`" :x2="`${centre.x}%`" y1="25%" y2="100%" />
      <circle
        :cx="`${ball.x}%`"
        :cy="`${ball.y}%`"
        r="0.42rem"
        :fill="colourOf(METHODS[SIMULATION].style, theme)"
      />
      <text :x="`${centre.x}%`" y="25%" dy="-0.2em">{{ forced ? 'C₁ + f' : 'C₁' }}</text>
    </svg>
    <MathText
      class="caption-line"
      :text="`V(x) at θ = ${printNumber(theta, 3)}${forced ? `, f = ${printNumber(force, 2)}` : ''}`"
    />
  </div>
</template>

<style scoped>
.well {
  position: relative;
  flex: none;
  aspect-ratio: 1;
  overflow: hidden;
  font-size: 0.85rem;
  color: var(--muted);
  border: 1px solid var(--border);
}
.well > svg {
  position: absolute;
  width: 100%;
  height: 100%;
}
polyline {
  fill: none;
  stroke: var(--text);
  stroke-width: 1.3;
  vector-effect: non-scaling-stroke;
}
line {
  stroke: var(--muted);
  stroke-dasharray: 2 3;
}
text {
  fill: var(--muted);
  text-anchor: middle;
}
.caption-line {
  position: absolute;
  inset: 0.1rem 0 auto;
  text-align: center;
}
</style>
