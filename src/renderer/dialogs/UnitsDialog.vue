<script lang="ts">
/** Kept from one opening to the next. It starts as a nanomechanical resonator with Tc near 300 K. */
let oscillator: Given = { mass: 1e-18, frequency: 1e7, coupling: 6.4e-13 }
</script>

<script setup lang="ts">
import { computed, shallowRef } from 'vue'
import { formatNumber } from '../../engine/experiment/field'
import { rounded } from '../../engine/rounding'
import ModalDialog from '../controls/ModalDialog.vue'
import NumberInput from '../controls/NumberInput.vue'
import type { Draft } from '../form/draft'
import { writeField, type Typed } from '../form/number-text'
import { presentValue } from '../form/presets'
import { convert, giving, QUANTITIES, SHOWN_DIGITS, type Given, type Quantity } from './conversion'

const { draft } = defineProps<{ entry: string; draft: Draft }>()

const GROUPS: Quantity[][] = [
  ['mass', 'frequency', 'coupling'],
  ['temperature', 'attemptRate'],
  ['theta', 'delta'],
]

const start = {
  theta: presentValue('theta', draft.experiment),
  delta: presentValue('delta', draft.experiment),
}
const spins = presentValue('spins', draft.experiment)
const given = shallowRef<Given>({ ...oscillator, ...start })
const conversion = computed(() => convert(given.value, spins))
const write = (value: number) => writeField(rounded(value, SHOWN_DIGITS))

function give(quantity: Quantity, value: Typed) {
  given.value = giving(given.value, quantity, value)
  const { mass, frequency, coupling } = given.value
  oscillator = { mass, frequency, coupling }
}

function use() {
  // A value that was left alone must not replace a schedule.
  for (const name of ['theta', 'delta'] as const) {
    if (conversion.value.values[name] !== start[name])
      draft.set(`model.${name}`, conversion.value.values[name])
  }
  draft.commit()
}
</script>

<template>
  <ModalDialog
    data-help="window.md#the-form"
    title="Physical units"
    action="Use this θ and δ"
    :ready="!conversion.problem"
    @confirm="use"
  >
    <p class="hint">Describe the oscillator. Then give T and α to get θ and δ, or the other way round.</p>
    <div v-for="(group, i) in GROUPS" :key="i" class="group">
      <label v-for="quantity in group" :key="quantity" class="stack">
        {{ QUANTITIES[quantity] }}
        <NumberInput
          :model-value="conversion.values[quantity]"
          @update:model-value="give(quantity, $event)"
        />
      </label>
    </div>
    <div class="outcome selectable" role="status">
      <p v-if="conversion.problem" class="problem">{{ conversion.problem }}</p>
      <template v-else-if="conversion.scales">
        <p>
          T<sub>c</sub> = μ₀² / (m ω₀² k<sub>B</sub>) = <b>{{ write(conversion.scales.critical) }} K</b>
        </p>
        <p class="hint">
          One unit of t is {{ write(conversion.scales.time) }}&nbsp;s. With N = {{ formatNumber(spins) }}, one
          unit of x is {{ write(conversion.scales.length) }}&nbsp;m, one of f is
          {{ write(conversion.scales.force) }}&nbsp;N, and an energy, work or heat of 1 for each spin is
          {{ write(conversion.scales.energy) }}&nbsp;J in all.
        </p>
      </template>
    </div>
  </ModalDialog>
</template>

<style scoped>
.group {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  gap: 0.6rem;
}

label {
  gap: 0.2rem;
  font-size: 0.95rem;
}

.outcome {
  min-height: 4.2rem;
  padding: 0.6rem 0.8rem;
  border-radius: var(--radius);
  background: var(--panel);
}
</style>
