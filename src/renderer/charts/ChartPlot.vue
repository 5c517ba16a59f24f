<script setup lang="ts">
import { computed, onBeforeUnmount, onMounted, ref, shallowRef, watch } from 'vue'
import { printNumber } from '../../engine/print'
import type { Frame } from '../../figure/draw/scale'
import { shortenEach } from '../../figure/draw/shorten'
import type { Figure } from '../../figure/figure'
import { useAppearance } from './appearance'
import CursorReadout from './CursorReadout.vue'
import MathText from './MathText.vue'
import { Plot, type Ranges } from './plot'
import { PLOT_HELP, plotAction } from './plot-keys'

const props = defineProps<{ figure: Figure }>()
const emit = defineEmits<{ ranges: [ranges: Ranges] }>()

const appearance = useAppearance()
const canvas = ref<HTMLCanvasElement>()
const frame = shallowRef<Frame>()
/** In parts of the frame, from its bottom left. */
const cursor = shallowRef<{ x: number; y: number }>()
const hint = ref('')
let plot: Plot | undefined

onMounted(() => {
  plot = new Plot(canvas.value as HTMLCanvasElement, props.figure, appearance.value, {
    drawn(drawn, paths) {
      frame.value = drawn
      const hints = [
        paths.some((path) => path.pointer) &&
          'Triangles point to data beyond the axes. Double-click to see all.',
        paths.some((path) => path.envelope) && 'Shaded: fast swings. Zoom in to see them.',
      ]
      hint.value = hints.filter(Boolean).join(' ')
    },
    moved: (ranges) => emit('ranges', ranges),
  })
})
watch([() => props.figure, appearance], async ([figure]) => {
  // Reading several new lines of a million samples in one task would stall the window.
  for (const steps = shortenEach(figure); !steps.next().done;) {
    await new Promise((resume) => setTimeout(resume))
    if (figure !== props.figure) return
  }
  plot?.show(figure, appearance.value)
})
onBeforeUnmount(() => {
  plot?.destroy()
  plot = undefined
})

const description = computed(() => {
  const axis = (along: 'x' | 'y') => {
    const ends = frame.value?.[along].range.map((end) => printNumber(end, 6)).join(' to ')
    return `${props.figure[along].label} from ${ends}${props.figure[along].log ? ' on a log axis' : ''}`
  }
  return `Chart of ${axis('y')} against ${axis('x')}`
})

const key = computed(() => [hint.value, ...props.figure.key].join(' ').trim())

function reset() {
  plot?.stop()
  plot?.show(props.figure, appearance.value)
  emit('ranges', {})
}

function hover({ offsetX, offsetY, buttons }: PointerEvent) {
  if (!frame.value) return
  const { x, y } = frame.value
  const at = { x: (offsetX - x.from) / (x.to - x.from), y: (offsetY - y.from) / (y.to - y.from) }
  cursor.value = buttons === 0 && Math.min(at.x, at.y) >= 0 && Math.max(at.x, at.y) <= 1 ? at : undefined
}

function press(event: KeyboardEvent) {
  const action = plotAction(event)
  if (!action) return
  event.preventDefault()
  const within = (part: number) => Math.min(1, Math.max(0, part))
  const { x, y } = cursor.value ?? { x: 0.5, y: 0.5 }
  if (action.kind === 'cursor') cursor.value = { x: within(x + action.x), y: within(y + action.y) }
  else if (action.kind === 'pan') plot?.pan(action.x, action.y)
  else if (action.kind === 'zoom') plot?.zoom(action.factor, { x, y })
  else if (action.kind === 'reset') reset()
  else cursor.value = undefined
}
</script>

<template>
  <div class="plot" :class="{ empty: figure.missing }">
    <MathText class="y label" :text="figure.y.label" />
    <div class="frame">
      <canvas
        ref="canvas"
        role="img"
        tabindex="0"
        :aria-label="description"
        :aria-description="PLOT_HELP"
        @pointermove="hover"
        @pointerleave="cursor = undefined"
        @blur="cursor = undefined"
        @dblclick="reset"
        @keydown="press"
      />
      <CursorReadout
        v-if="cursor && frame"
        :figure
        :frame
        :across="frame.x.from + cursor.x * (frame.x.to - frame.x.from)"
        :down="frame.y.from + cursor.y * (frame.y.to - frame.y.from)"
      />
    </div>
    <MathText v-if="figure.right" class="y label" :text="figure.right.label" />
    <MathText class="x label" :text="figure.x.label" />
    <p class="hint key clipped" :title="key">{{ key }}</p>
    <p v-if="figure.missing" class="missing" role="status"><MathText :text="figure.missing" /></p>
  </div>
</template>

<style scoped>
.plot {
  position: relative;
  display: grid;
  flex: 1;
  grid-template: minmax(0, 1fr) auto auto / auto minmax(0, 1fr) auto;
  min-height: 0;
  padding: 0 0.6rem 0.3rem 0.5rem;
}
.frame {
  position: relative;
}
canvas {
  position: absolute;
  cursor: crosshair;
  outline-offset: -2px;
}
.label {
  overflow: hidden;
  font-size: 1.08rem;
  text-align: center;
  white-space: nowrap;
}
.y {
  padding-top: 1.8rem;
  rotate: 180deg;
  writing-mode: vertical-rl;
}
.x {
  grid-column: 2;
  padding-left: 3rem;
}
/* Its height is fixed, so that the frame stays still when a hint comes or goes. */
.key {
  grid-column: 1 / -1;
  height: 1.3rem;
  padding-left: 0.5rem;
}
.empty > :not(.missing) {
  visibility: hidden;
}
.missing {
  position: absolute;
  inset: 0 18%;
  display: grid;
  place-content: center;
  color: var(--muted);
  text-align: center;
}
</style>
