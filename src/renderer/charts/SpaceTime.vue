<script setup lang="ts">
import { ref, watchPostEffect } from 'vue'
import type { Strip } from '../../engine/result'
import { colourOf, methodStyle } from '../../figure/style'
import { useAppearance } from './appearance'
import { wallPixels } from './space-time'

const props = defineProps<{ strip: Strip; bonds: number }>()
const row = defineModel<number>({ required: true })

const appearance = useAppearance()
const canvas = ref<HTMLCanvasElement>()

watchPostEffect(() => {
  const context = canvas.value?.getContext('2d')
  if (!context) return
  const [times, bonds] = [props.strip.t.length, props.bonds]
  Object.assign(context.canvas, { width: times, height: bonds })
  context.putImageData(new ImageData(wallPixels(props.strip, bonds), times), 0, 0)
  context.globalCompositeOperation = 'source-in'
  context.fillStyle = colourOf(methodStyle('stochastic'), appearance.value.theme)
  context.fillRect(0, 0, times, bonds)
})

function scrub({ buttons, offsetX, currentTarget }: PointerEvent) {
  const part = offsetX / (currentTarget as HTMLElement).clientWidth
  if (buttons === 1) row.value = Math.max(0, Math.floor(part * props.strip.t.length))
}
</script>

<template>
  <div class="space-time">
    <canvas
      ref="canvas"
      role="img"
      :aria-label="`Walls on ${bonds} bonds of the chain, against time`"
      @pointerdown="scrub"
      @pointermove="scrub"
    />
    <div class="future" :style="{ translate: `${(100 * (row + 1)) / strip.t.length}%` }" />
  </div>
</template>

<style scoped>
.space-time {
  position: relative;
  overflow: hidden;
  background: var(--bg);
  border: 1px solid var(--border);
}
canvas,
.future {
  position: absolute;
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
