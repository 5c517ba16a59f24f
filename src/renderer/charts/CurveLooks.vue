<script setup lang="ts">
import { RotateCcw } from '@lucide/vue'
import { computed } from 'vue'
import type { Chart, LineStyleName } from '../../engine/experiment/charts'
import type { LegendEntry } from '../../figure/figure'
import { colourOf } from '../../figure/style'
import IconButton from '../controls/IconButton.vue'
import { theme } from '../state/session'
import { restyled } from './chart-edits'

const props = defineProps<{ entries: LegendEntry[]; curves: Chart['curves'] }>()
const emit = defineEmits<{ change: [curves: Chart['curves']] }>()

const STYLES: Record<LineStyleName, string> = {
  solid: 'Solid',
  dashed: 'Dashed',
  dotted: 'Dotted',
  'dash-dot': 'Dash-dot',
}
const AUTOMATIC = { colour: undefined, style: undefined, label: undefined }

const rows = computed(() =>
  props.entries.map(({ keys, label, style, swatch }) => {
    const curve = keys[keys.length - 1]
    const look = props.curves?.find((one) => one.curve === curve)
    return { curve, label, look, line: swatch !== 'dots', colour: colourOf(style, theme.value) }
  }),
)

function set(curve: string, key: keyof typeof AUTOMATIC, { target }: Event) {
  const value = (target as HTMLInputElement).value.trim() || undefined
  emit('change', restyled(props.curves, curve, { [key]: value }))
}
</script>

<template>
  <div class="looks">
    <template v-for="{ curve, label, look, line, colour } in rows" :key="curve + label">
      <input
        type="color"
        :aria-label="`Colour of ${label}`"
        :value="colour"
        @change="set(curve, 'colour', $event)"
      />
      <input
        maxlength="200"
        :aria-label="`Label of ${label}`"
        :value="look?.label"
        :placeholder="label"
        @change="set(curve, 'label', $event)"
      />
      <select
        :aria-label="`Line of ${label}`"
        :value="look?.style ?? ''"
        :disabled="!line"
        @change="set(curve, 'style', $event)"
      >
        <option value="">Automatic</option>
        <option v-for="(text, value) in STYLES" :key="value" :value>{{ text }}</option>
      </select>
      <IconButton
        :icon="RotateCcw"
        :label="`Reset ${label}`"
        :disabled="!look"
        @click="emit('change', restyled(curves, curve, AUTOMATIC))"
      />
    </template>
  </div>
</template>

<style scoped>
.looks {
  display: grid;
  grid-template-columns: 2.2rem 15rem auto auto;
  gap: 0.35rem 0.4rem;
  align-items: center;
}
[type='color'] {
  width: 100%;
  height: 1.9rem;
  padding: 0 0.1rem;
}
</style>
