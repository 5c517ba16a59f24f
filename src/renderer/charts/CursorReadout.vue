<script setup lang="ts">
import { computed } from 'vue'
import { printNumber } from '../../engine/print'
import { isInside, type Frame } from '../../figure/draw/scale'
import type { Figure } from '../../figure/figure'
import { readingsAt } from '../../figure/readout'
import { colourOf } from '../../figure/style'
import { theme } from '../state/session'
import MathText from './MathText.vue'

const props = defineProps<{ figure: Figure; frame: Frame; across: number; down: number }>()

const readings = computed(() => {
  return readingsAt(props.figure.marks, props.frame, props.across, props.down).map((reading) => {
    const inside = isInside(reading.left, reading.top, props.frame)
    return { ...reading, inside, colour: colourOf(reading.style, theme.value) }
  })
})

/** The first sample's own. A sample that lies visibly elsewhere is printed with its abscissa. */
const abscissa = computed(() => readings.value.at(0)?.x ?? props.frame.x.valueAt(props.across))
const elsewhere = (left: number) => Math.abs(left - readings.value[0].left) > 2

/** The corner away from the cursor. */
const corner = computed(() => {
  const { x, y } = props.frame
  const [left, top] = [props.across > (x.from + x.to) / 2, props.down > (y.from + y.to) / 2]
  return {
    left: `${left ? x.from + 8 : x.to - 8}px`,
    top: `${top ? y.to + 8 : y.from - 8}px`,
    translate: `${left ? 0 : -100}% ${top ? 0 : -100}%`,
  }
})
</script>

<template>
  <div class="cursor">
    <div
      class="hair"
      :style="{ left: `${across}px`, top: `${frame.y.to}px`, height: `${frame.y.from - frame.y.to}px` }"
    />
    <div
      v-for="({ left, top, colour, inside }, index) in readings"
      v-show="inside"
      :key="index"
      class="dot marker"
      :style="{ left: `${left}px`, top: `${top}px`, background: colour }"
    />
    <div class="readout" role="status" aria-label="Cursor read-out" :style="corner">
      <MathText class="abscissa" :text="`${figure.x.label} = ${printNumber(abscissa, 7)}`" />
      <template v-for="({ label, value, colour, x, left }, index) in readings" :key="index">
        <span class="dot" :style="{ background: colour }" />
        <MathText class="name clipped" :text="label" />
        <MathText :text="elsewhere(left) ? `${value} at ${printNumber(x, 5)}` : value" />
      </template>
    </div>
  </div>
</template>

<style scoped>
.cursor {
  position: absolute;
  inset: 0;
  overflow: hidden;
  pointer-events: none;
}
.cursor > * {
  position: absolute;
}
.hair {
  border-left: 1px solid var(--muted);
  opacity: 0.6;
}
.dot {
  width: 0.6rem;
  height: 0.6rem;
  border-radius: 50%;
}
.marker {
  box-shadow: 0 0 0 1px var(--bg);
  translate: -50% -50%;
}
.readout {
  display: grid;
  grid-template-columns: auto auto auto;
  gap: 0.1rem 0.5rem;
  align-items: center;
  width: max-content;
  padding: 0.35rem 0.6rem;
  font-size: 0.92rem;
  font-variant-numeric: tabular-nums;
  white-space: nowrap;
  background: var(--bg);
  border: 1px solid var(--border);
  border-radius: var(--radius);
  opacity: 0.95;
}
.abscissa {
  grid-column: 1 / -1;
}
.name {
  max-width: 18rem;
  line-height: 1.5;
  color: var(--muted);
}
</style>
