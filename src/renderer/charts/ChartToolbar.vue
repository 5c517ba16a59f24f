<script setup lang="ts">
import { Maximize } from '@lucide/vue'
import { computed } from 'vue'
import type { Chart } from '../../engine/experiment/charts'
import type { Experiment } from '../../engine/experiment/schema'
import {
  FLUCTUATIONS,
  isFluctuation,
  OBSERVABLES,
  QUANTITY_NAMES,
  type QuantityName,
} from '../../engine/model/observables'
import type { Candidate } from '../../figure/build'
import type { LegendEntry } from '../../figure/figure'
import { pointLabels } from '../../figure/scene'
import { choiceOf, optionsOf, VIEW_GROUPS, VIEWS } from '../../figure/views/registry'
import IconButton from '../controls/IconButton.vue'
import PopoverButton from '../controls/PopoverButton.vue'
import { switched } from './chart-edits'
import ChartOptions from './ChartOptions.vue'
import CurveLooks from './CurveLooks.vue'
import MathText from './MathText.vue'
import { PLOT_HELP } from './plot'
import PointChoice from './PointChoice.vue'

const props = defineProps<{
  chart: Chart
  experiment: Experiment
  others: Candidate[]
  /** Whether the horizontal axis is logarithmic, which it may be without being set. */
  logX: boolean
  legend: LegendEntry[]
}>()
const emit = defineEmits<{ change: [changes: Partial<Chart>] }>()

const view = computed(() => VIEWS[props.chart.view])
const choice = computed({
  get: () => choiceOf(props.chart),
  // The plain summary starts from its default, or the list would jump back to the named one.
  set: ({ settings }) => emit('change', { summary: undefined, ...settings }),
})
const quantities = computed(() => props.chart.quantities.slice(0, view.value.manyQuantities ? undefined : 1))
const fluctuations = computed(() =>
  quantities.value
    .filter(isFluctuation)
    .map((name) => FLUCTUATIONS[name].symbol)
    .join(', '),
)
const labels = computed(() => pointLabels(props.experiment))

/** A click picks one quantity; with Shift, Ctrl or ⌘ it adds or drops one, and this returns true. */
function pick(name: QuantityName, { shiftKey, ctrlKey, metaKey }: MouseEvent) {
  const adding = view.value.manyQuantities && (shiftKey || ctrlKey || metaKey)
  emit('change', { quantities: (adding && switched(QUANTITY_NAMES, quantities.value, name)) || [name] })
  return adding
}
</script>

<template>
  <div class="line chart-toolbar" role="group" aria-label="Chart set-up">
    <select v-model="choice" aria-label="View">
      <optgroup v-for="(choices, group) in VIEW_GROUPS" :key="group" :label="group">
        <option v-for="one in choices" :key="one.label" :value="one">{{ one.label }}</option>
      </optgroup>
    </select>
    <div v-if="optionsOf(chart).includes('quantities')" role="group" aria-label="Quantity">
      <button
        v-for="(quantity, name) in OBSERVABLES"
        :key="name"
        class="quiet"
        :aria-label="quantity.label"
        :aria-pressed="quantities.includes(name)"
        :title="view.manyQuantities ? `${quantity.label}. Shift-click to show several.` : quantity.label"
        @click="pick(name, $event)"
      >
        <MathText :text="name === 'walls' ? name : quantity.symbol" />
      </button>
      <PopoverButton label="Spread" :aria-pressed="!!fluctuations || undefined">
        <template v-if="fluctuations" #text><MathText :text="fluctuations" /></template>
        <template #default="{ close }">
          <div class="fluctuations">
            <button
              v-for="(quantity, name) in FLUCTUATIONS"
              :key="name"
              class="quiet"
              :aria-label="quantity.label"
              :aria-pressed="quantities.includes(name)"
              :title="view.manyQuantities ? 'Shift-click to show several.' : undefined"
              @click="pick(name, $event) || close()"
            >
              <MathText :text="quantity.symbol" />
              {{ quantity.label }}
            </button>
          </div>
        </template>
      </PopoverButton>
    </div>
    <div role="group" aria-label="Axes">
      <button
        v-if="optionsOf(chart).includes('time_axis')"
        class="quiet"
        aria-label="Slow time"
        title="Slow time, τ = δt"
        :aria-pressed="chart.time_axis === 'tau'"
        @click="emit('change', { time_axis: chart.time_axis === 'tau' ? 't' : 'tau' })"
      >
        <MathText text="τ" />
      </button>
      <button class="quiet" :aria-pressed="logX" @click="emit('change', { log_x: !logX })">log x</button>
      <button class="quiet" :aria-pressed="chart.log_y" @click="emit('change', { log_y: !chart.log_y })">
        log y
      </button>
      <IconButton
        :icon="Maximize"
        label="Reset zoom"
        :title="`Reset zoom. ${PLOT_HELP}`"
        :disabled="!chart.x_range && !chart.y_range"
        @click="emit('change', { x_range: undefined, y_range: undefined })"
      />
    </div>
    <div class="menus">
      <PopoverButton v-if="labels.length > 1" label="Points">
        <PointChoice :chart :labels @change="emit('change', { points: $event })" />
      </PopoverButton>
      <PopoverButton label="Curves" :disabled="legend.length === 0">
        <CurveLooks
          data-help="charts.md#your-own-colours-and-labels"
          :entries="legend"
          :curves="chart.curves"
          @change="emit('change', { curves: $event })"
        />
      </PopoverButton>
      <PopoverButton label="Options">
        <ChartOptions :chart :experiment :others @change="emit('change', $event)" />
      </PopoverButton>
    </div>
  </div>
</template>

<style scoped>
.chart-toolbar {
  flex-wrap: wrap;
  row-gap: 0.1rem;
  padding: 0.4rem 0.5rem 0.2rem;
  container-type: inline-size;
  z-index: 2;
}
.chart-toolbar > div {
  display: flex;
  flex: none;
  gap: 0.1rem;
}
.chart-toolbar select {
  flex: 1 1 8rem;
  max-width: 16rem;
  text-overflow: ellipsis;
}
.chart-toolbar [aria-pressed] {
  min-width: 1.7rem;
  padding: 0 0.3rem;
}
/* It has a row of its own where one row cannot hold all, so that there are never three. */
@container (width < 76rem) {
  .chart-toolbar > [aria-label='Quantity'] {
    order: 1;
    width: 100%;
  }
}
[aria-label='Axes'] {
  padding-left: 0.4rem;
  border-left: 1px solid var(--border);
}
.fluctuations {
  display: grid;
  gap: 0.1rem;
}
.fluctuations button {
  justify-content: start;
}
.fluctuations .math-text {
  width: 4.2rem;
  text-align: left;
}
.menus {
  margin-left: auto;
}
</style>
