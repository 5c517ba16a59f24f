<script setup lang="ts">
import { Pause, Play } from '@lucide/vue'
import { computed, ref, toRaw, watch } from 'vue'
import { pointsOf } from '../../engine/experiment/point'
import { isLogSampled } from '../../engine/experiment/samples'
import { usesFlux } from '../../engine/experiment/thresholds'
import { isForced } from '../../engine/laws/conditions'
import { simulates } from '../../engine/model/methods'
import { printFixed, printNumber } from '../../engine/print'
import type { Result } from '../../engine/result'
import { NEEDS_SIMULATION } from '../../figure/needs'
import { pointLabels } from '../../figure/scene'
import IconButton from '../controls/IconButton.vue'
import EmptyView from '../experiment/EmptyView.vue'
import { draft } from '../state/session'
import MathText from './MathText.vue'
import OscillatorWell from './OscillatorWell.vue'
import { usePlayback } from './playback'
import { countWalls, rowsReached, stripOf } from './space-time'
import SpaceTime from './SpaceTime.vue'

const props = defineProps<{
  result?: Result
  /** A preview changes with every move of a slider, so it is shown whole and not played. */
  still?: boolean
}>()

const labels = computed(() => (props.result ? pointLabels(props.result.experiment) : []))
const chosenPoint = ref(0)
/** The points that have a chain to show. */
const followed = computed(() =>
  (props.result ? pointsOf(props.result.experiment) : []).flatMap((one) => (usesFlux(one) ? [] : one.index)),
)
const index = computed({
  get: () => (followed.value.includes(chosenPoint.value) ? chosenPoint.value : (followed.value[0] ?? 0)),
  set: (number) => (chosenPoint.value = number),
})
const point = computed(() => props.result && pointsOf(props.result.experiment)[index.value])
const strip = computed(() => stripOf(toRaw(props.result), index.value))
const reached = computed(() => (strip.value ? rowsReached(strip.value) : 0))

const alternates = computed(() => strip.value?.c1.some((c1) => c1 < -0.2))

const stretches = computed(() => {
  const all = strip.value?.bonds ?? 0
  return [...[32, 64, 128, 256].filter((length) => length < all), all]
})
const chosenBonds = ref(256)
const bonds = computed({
  get: () => stretches.value.find((length) => length >= chosenBonds.value) ?? strip.value?.bonds ?? 0,
  set: (length) => (chosenBonds.value = length),
})

const { row, playing, play, replay, pause } = usePlayback(() => ({
  rows: strip.value?.t.length ?? 0,
  reached: reached.value,
  growing: props.result?.state === 'partial',
}))

// A trajectory is often over before it is first drawn, so each new one is played from its start.
watch(
  () => reached.value > 0 && `${props.result?.provenance.started} ${index.value}`,
  (trajectory) => {
    if (trajectory && !props.still && !matchMedia('(prefers-reduced-motion: reduce)').matches) replay()
    else row.value = Infinity
  },
  { immediate: true },
)

const need = computed(() =>
  draft.value && !simulates(draft.value.experiment) ? NEEDS_SIMULATION : undefined,
)
const NO_CHAIN = { kind: 'no-chain', cause: 'This run did not record a chain.' }
</script>

<template>
  <section v-if="strip && point && reached > 0" class="chain-view" aria-label="The chain">
    <div class="line controls">
      <IconButton
        :icon="playing ? Pause : Play"
        :label="playing ? 'Pause the picture' : 'Play the picture'"
        @click="playing ? pause() : play()"
      />
      <input
        v-model.number="row"
        class="stretch"
        type="range"
        min="0"
        :max="strip.t.length - 1"
        aria-label="Time of the picture"
        :aria-valuetext="`t = ${printNumber(strip.t[row])}`"
      />
      <MathText class="time" :text="`t = ${printNumber(strip.t[row])}`" />
      <span class="walls">{{ countWalls(strip, row, bonds) }} walls in</span>
      <select v-model="bonds" aria-label="Bonds shown">
        <option v-for="length in stretches" :key="length" :value="length">{{ length }} bonds</option>
      </select>
      <select v-if="labels.length > 1" v-model="index" aria-label="Sweep point of the picture">
        <option v-for="number in followed.slice(0, 500)" :key="number" :value="number">
          {{ labels[number] }}
        </option>
      </select>
    </div>
    <SpaceTime v-model="row" :strip :bonds :log="isLogSampled(point)" />
    <aside>
      <OscillatorWell v-if="!point.clamped" :strip :row :point />
      <MathText
        class="state"
        :text="`x = ${printFixed(strip.x[row], 3)}   C₁ = ${printFixed(strip.c1[row], 3)}`"
      />
      <p class="hint">
        <template v-if="strip.driven">
          <b>A short stand-in ring.</b> This algorithm counts walls without placing them. These are the walls
          of {{ strip.bonds }} real spins that follow the first trajectory’s x and do not act on it.
        </template>
        <template v-else>A stretch of the first trajectory’s chain.</template>
        Each mark is a wall, a bond between unlike spins. Walls hop, and are created and annihilated in pairs.
        <template v-if="alternates"
          >Where x &lt; 0 the spins tend to alternate, so most bonds are walls.</template
        >
      </p>
      <p v-if="point.clamped" class="hint">
        The oscillator is clamped, so this is the plain Glauber chain.
        <template v-if="strip.driven && point.delta * point.end > 2e5">
          After τ = 2×10⁵ the picture may show only the density of the walls.
        </template>
      </p>
      <p v-else class="hint">
        The oscillator swings about {{ isForced(point) ? 'C₁ + f' : 'C₁' }}, which drifts into a well of the
        effective potential.
      </p>
    </aside>
  </section>
  <EmptyView v-else :need :reason="NO_CHAIN" />
</template>

<style scoped>
.chain-view {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr) clamp(12rem, 28%, 34rem);
  gap: 0.3rem 0.8rem;
  height: 100%;
  padding: 0.3rem 0.8rem 0.7rem;
  font-variant-numeric: tabular-nums;
}
.time {
  min-width: 4.6rem;
  white-space: nowrap;
}
.walls {
  min-width: 5.4rem;
  color: var(--muted);
  text-align: right;
  white-space: nowrap;
}
select {
  max-width: 9rem;
}
.controls {
  grid-column: 1 / -1;
}
aside {
  display: flex;
  flex-direction: column;
  gap: 0.6rem;
  overflow-y: auto;
}
.state {
  text-align: center;
  white-space: pre;
}
</style>
