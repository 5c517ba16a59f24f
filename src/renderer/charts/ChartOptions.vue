<script setup lang="ts">
import { computed } from 'vue'
import type { Chart } from '../../engine/experiment/charts'
import type { Experiment } from '../../engine/experiment/schema'
import { sweptKeys } from '../../engine/experiment/sweep'
import { METHODS } from '../../engine/model/methods'
import { legendName } from '../../engine/model/parameters'
import { retitled, type Candidate } from '../../figure/build'
import type { Interval } from '../../figure/figure'
import { LAW_LABELS } from '../../figure/fits'
import { overlayChoices } from '../../figure/overlays'
import { optionsOf } from '../../figure/views/registry'
import { summaryChoices } from '../../figure/views/sweep'
import LawLink from '../help/LawLink.vue'
import CheckList from './CheckList.vue'
import type { Ends } from './option-numbers'
import OptionNumbers from './OptionNumbers.vue'
import OptionSelect from './OptionSelect.vue'

const props = defineProps<{
  chart: Chart
  experiment: Experiment
  others: Candidate[]
}>()
const emit = defineEmits<{ change: [changes: Partial<Chart>] }>()

const BANDS = { sem: 'Standard error of the mean', sd: 'Spread of trajectories', none: 'None' }

const has = (key: keyof Chart) => optionsOf(props.chart).includes(key)

/** Binds a control to one key of the chart. */
function bound<Key extends keyof Chart>(key: Key) {
  return {
    modelValue: props.chart[key],
    'onUpdate:modelValue': (value: unknown) => emit('change', { [key]: value }),
  }
}

const methods = computed(() =>
  Object.fromEntries(props.experiment.methods.map((name) => [name, METHODS[name].label])),
)
const parameters = computed(() =>
  Object.fromEntries(sweptKeys(props.experiment).map((key) => [key, legendName(key)])),
)
const experiments = computed(() =>
  props.others.map((other) => ({ value: other.id, label: retitled(other)?.experiment.title ?? '' })),
)
const summaries = computed(() => summaryChoices(props.chart))

const interval = (ends: Ends) => (ends[0] === undefined ? undefined : (ends as Interval))
const input = (event: Event) => event.target as HTMLInputElement
</script>

<template>
  <div class="options">
    <OptionSelect
      v-if="has('reference')"
      label="Reference"
      place="measurements.md#distances"
      absent="Automatic"
      :choices="methods"
      v-bind="bound('reference')"
    />
    <OptionSelect v-if="has('summary')" label="Summary" :choices="summaries" v-bind="bound('summary')" />
    <OptionSelect
      v-if="has('against')"
      label="Against"
      absent="Automatic"
      :choices="parameters"
      v-bind="bound('against')"
    />
    <OptionSelect
      v-if="has('trend')"
      label="Trend"
      place="measurements.md#trends"
      absent="None"
      :choices="LAW_LABELS"
      v-bind="bound('trend')"
    />
    <OptionNumbers
      v-if="has('trend_baseline')"
      label="Baseline"
      kind="range"
      :parts="['to subtract']"
      :values="[chart.trend_baseline]"
      @change="emit('change', { trend_baseline: $event[0] })"
    />
    <OptionSelect
      v-if="has('bands')"
      label="Error bars"
      place="measurements.md#error-bars"
      :choices="BANDS"
      v-bind="bound('bands')"
    />
    <label v-if="has('single_trajectories')" class="line second">
      <input
        type="checkbox"
        :checked="chart.single_trajectories"
        @change="emit('change', { single_trajectories: input($event).checked })"
      />
      Single trajectories
    </label>
    <OptionSelect
      v-if="has('fit')"
      label="Fit"
      place="measurements.md#fits"
      :absent="chart.view === 'time' ? 'None' : 'Automatic'"
      :choices="LAW_LABELS"
      v-bind="bound('fit')"
    />
    <OptionNumbers
      v-if="has('fit_from')"
      label="Window in t"
      kind="times"
      :parts="['from', 'to']"
      :values="[chart.fit_from, chart.fit_to]"
      @change="emit('change', { fit_from: $event[0], fit_to: $event[1] })"
    />
    <OptionNumbers
      v-if="has('at')"
      label="Histogram"
      kind="times"
      :parts="['at time t']"
      :values="[chart.at]"
      @change="emit('change', { at: $event[0] })"
    />
    <template v-if="has('overlays')">
      <span>Closed forms</span>
      <CheckList
        label="Closed forms"
        data-help="model.md#closed-forms"
        :choices="overlayChoices(chart)"
        v-bind="bound('overlays')"
      >
        <template #default="{ choice }"><LawLink :law="choice.value" /></template>
      </CheckList>
    </template>
    <OptionNumbers
      label="Horizontal"
      kind="range"
      :parts="['from', 'to']"
      :values="chart.x_range ?? []"
      @change="emit('change', { x_range: interval($event) })"
    />
    <OptionNumbers
      label="Vertical"
      kind="range"
      :parts="['from', 'to']"
      :values="chart.y_range ?? []"
      @change="emit('change', { y_range: interval($event) })"
    />
    <span>Title</span>
    <input
      aria-label="Chart title"
      maxlength="200"
      :value="chart.title"
      @change="emit('change', { title: input($event).value.trim() || undefined })"
    />
    <span>Overlay</span>
    <CheckList
      v-if="experiments.length > 0"
      class="overlaid"
      label="Overlaid experiments"
      :choices="experiments"
      v-bind="bound('experiments')"
    />
    <p v-else class="hint">Other experiments of this project appear here once they have run.</p>
  </div>
</template>

<style scoped>
.options {
  display: grid;
  grid-template-columns: auto 22rem;
  gap: 0.45rem 0.8rem;
  align-items: baseline;
}
.options > :deep(span) {
  color: var(--muted);
}
.overlaid {
  max-height: 8.6rem;
  overflow-y: auto;
}
.second {
  grid-column: 2;
}
</style>
