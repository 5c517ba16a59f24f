<script setup lang="ts">
import { computed, ref, watchPostEffect } from 'vue'
import { METHODS, SIMULATION } from '../../engine/model/methods'
import type { Strip } from '../../engine/result'
import { ticksOf } from '../../figure/draw/ticks'
import { colourOf } from '../../figure/style'
import { theme } from '../state/session'
import MathText from './MathText.vue'
import { wallPixels } from './space-time'

const props = defineProps<{ strip: Strip; bonds: number; log: boolean }>()
const row = defineModel<number>({ required: true })

const canvas = ref<HTMLCanvasElement>()

watchPostEffect(() => {
  const context = canvas.value?.getContext('2d')
  if (!context) return
  const [times, bonds] = [props.strip.t.length, props.bonds]
  Object.assign(context.canvas, { width: times, height: bonds })
  context.putImageData(new ImageData(wallPixels(props.strip, bonds), times), 0, 0)
  context.globalCompositeOperation = 'source-in'
  context.fillStyle = colourOf(METHODS[SIMULATION].style, theme.value)
  context.fillRect(0, 0, times, bonds)
})

const ticks = computed(() => {
  const {
    log,
    strip: { t },
  } = props
  // The column of t = 0 has no place on a logarithmic axis.
  const skipped = log && t[0] === 0 ? 1 : 0
  const [first, last] = [t[skipped], t[t.length - 1]]
  const along = (value: number) =>
    log
      ? (skipped + 0.5 + ((t.length - 1 - skipped) * Math.log(value / first)) / Math.log(last / first)) /
        t.length
      : (value - first) / (last - first)
  return ticksOf([first, last], { log }, 5).major.map(({ value, label }) => ({
    label,
    left: `${100 * along(value)}%`,
  }))
})

function scrub({ buttons, offsetX, currentTarget }: PointerEvent) {
  const part = offsetX / (currentTarget as HTMLElement).clientWidth
  if (buttons === 1) row.value = Math.max(0, Math.floor(part * props.strip.t.length))
}
</script>

<template>
  <div class="space-time">
    <span class="upright">{{ strip.driven ? 'Along a short stand-in ring' : 'Along the chain' }}</span>
    <div class="picture">
      <canvas
        ref="canvas"
        role="img"
        :aria-label="`Walls on ${bonds} bonds of ${strip.driven ? 'a short stand-in ring' : 'the chain'}, against time`"
        @pointerdown="scrub"
        @pointermove="scrub"
      />
      <div class="future" :style="{ translate: `${(100 * (row + 1)) / strip.t.length}%` }" />
    </div>
    <div class="ticks" aria-hidden="true">
      <span v-for="{ label, left } in ticks" :key="label" :style="{ left }">{{ label }}</span>
    </div>
    <MathText class="name" text="t" />
  </div>
</template>

<style scoped>
.space-time {
  display: grid;
  grid-template: minmax(0, 1fr) 1.5rem auto / auto minmax(0, 1fr);
  column-gap: 0.3rem;
  text-align: center;
}
.upright {
  rotate: 180deg;
  writing-mode: vertical-rl;
}
.ticks,
.name {
  position: relative;
  grid-column: 2;
}
.ticks span {
  position: absolute;
  top: 0.2rem;
  font-size: 0.92rem;
  color: var(--muted);
  translate: -50%;
}
.picture {
  position: relative;
  overflow: hidden;
  background: var(--bg);
  border: 1px solid var(--border);
}
canvas,
.future {
  position: absolute;
  left: 0;
  width: 100%;
  height: 100%;
}
canvas {
  cursor: ew-resize;
  image-rendering: pixelated;
}
.future {
  pointer-events: none;
  background: color-mix(in srgb, var(--bg) 82%, transparent);
  border-left: 1px solid var(--text);
  will-change: translate;
}
</style>
