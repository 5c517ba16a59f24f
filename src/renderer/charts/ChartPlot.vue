<script setup lang="ts">
import { computed, onBeforeUnmount, onMounted, ref, shallowRef, watch } from 'vue'
import { printNumber } from '../../engine/print'
import { isInside, type Frame, type Scale } from '../../figure/draw/scale'
import { shortenEach } from '../../figure/draw/shorten'
import type { Figure } from '../../figure/figure'
import { theme } from '../state/session'
import CursorReadout from './CursorReadout.vue'
import MathText from './MathText.vue'
import { Plot, PLOT_HELP, type Ranges } from './plot'
import type { Place } from './zoom-focus'

const props = defineProps<{ figure: Figure }>()
const emit = defineEmits<{ ranges: [ranges: Ranges] }>()

const ARROWS: Record<string, [right: number, up: number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
}

const canvas = ref<HTMLCanvasElement>()
const frame = shallowRef<Frame>()
const cursor = shallowRef<Place>()
const hint = ref('')
let plot: Plot | undefined

onMounted(() => {
  plot = new Plot(canvas.value as HTMLCanvasElement, props.figure, {
    drawn(drawn, paths) {
      frame.value = drawn
      const hints = [
        paths.some((path) => path.pointer) &&
          'Arrowheads point to data beyond the axes. Double-click to see all.',
        paths.some((path) => path.envelope) && 'Shaded: fast swings. Zoom in to see them.',
      ]
      hint.value = hints.filter(Boolean).join(' ')
    },
    moved: (ranges) => emit('ranges', ranges),
  })
})
watch([() => props.figure, theme], async ([figure]) => {
  // Reading several new lines of a million samples in one task would stall the window.
  for (const steps = shortenEach(figure); !steps.next().done;) {
    await new Promise((resume) => setTimeout(resume))
    if (figure !== props.figure) return
  }
  plot?.show(figure)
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
  plot?.show(props.figure)
  emit('ranges', {})
}

function hover({ offsetX: x, offsetY: y, buttons }: PointerEvent) {
  cursor.value = buttons === 0 && frame.value && isInside(x, y, frame.value) ? { x, y } : undefined
}

/** A hundredth of the way along an axis, but not beyond its ends. */
function stepped(place: number, by: number, { from, to }: Scale): number {
  return from + (to - from) * Math.min(1, Math.max(0, (place - from) / (to - from) + by / 100))
}

function press(event: KeyboardEvent) {
  if (!plot || !frame.value || event.ctrlKey || event.metaKey || event.altKey) return
  const { x, y } = frame.value
  const at = cursor.value ?? { x: (x.from + x.to) / 2, y: (y.from + y.to) / 2 }
  const arrow = ARROWS[event.key]
  if (arrow && event.shiftKey) plot.pan(arrow[0] / 10, arrow[1] / 10)
  else if (arrow) cursor.value = { x: stepped(at.x, arrow[0], x), y: stepped(at.y, arrow[1], y) }
  else if (event.key === '+' || event.key === '=') plot.zoom(1.25, at)
  else if (event.key === '-') plot.zoom(0.75, at)
  else if (event.key === '0' || event.key === 'Home') reset()
  else if (event.key === 'Escape') cursor.value = undefined
  else return
  event.preventDefault()
}
</script>

<template>
  <div class="plot">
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
      <CursorReadout v-if="cursor && frame" :figure :frame :across="cursor.x" :down="cursor.y" />
    </div>
    <MathText v-if="figure.right" class="y label" :text="figure.right.label" />
    <MathText class="x label" :text="figure.x.label" />
    <p class="hint key clipped" :title="key">{{ key }}</p>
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
</style>
