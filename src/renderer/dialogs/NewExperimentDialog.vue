<script setup lang="ts">
import { MEASURE_NAMES, MEASURES, type MeasureName } from '../../engine/model/measures'
import { newMeasurement } from '../../engine/plan/measuring'
import ModalDialog from '../controls/ModalDialog.vue'
import { BY_HAND, NEW_EXPERIMENT } from '../form/presets'
import { placeOfMeasure } from '../help/places'
import { request } from '../state/bridge'
import { view } from '../state/session'

const CHOICES = [
  ...MEASURE_NAMES.map((name) => ({ name, ...MEASURES[name] })),
  { name: undefined, ...BY_HAND },
]

function add(measure?: MeasureName) {
  view.tab = 'charts'
  return request('add', { experiments: [measure ? newMeasurement(measure) : NEW_EXPERIMENT] })
}
</script>

<template>
  <ModalDialog title="What do you want to measure?" class="wide">
    <div class="choices">
      <button
        v-for="{ name, label, help } in CHOICES"
        :key="label"
        :aria-label="label"
        :aria-description="help"
        :data-help="placeOfMeasure(name)"
        @click="add(name)"
      >
        <b>{{ label }}</b>
        <span class="hint">{{ help }}</span>
      </button>
    </div>
  </ModalDialog>
</template>

<style scoped>
.wide {
  --width: 46rem;
}

.choices {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 0.6rem;
}

button {
  display: grid;
  align-content: start;
  justify-content: start;
  gap: 0.2rem;
  padding: 0.7rem 0.9rem;
  text-align: left;
  white-space: normal;
}

b {
  color: var(--accent);
  font-size: 1.05rem;
  font-weight: 600;
}
</style>
