<script setup lang="ts">
import { X } from '@lucide/vue'
import { computed } from 'vue'
import type { Field } from '../../engine/experiment/inspect'
import { SWEEP_KEYS, symbolOf, type SweepKey } from '../../engine/model/parameters'
import { sweptKeys } from '../../engine/experiment/sweep'
import IconButton from '../controls/IconButton.vue'
import type { Draft } from './draft'
import type { Typed } from './number-text'
import NumberTable from './NumberTable.vue'
import ParameterPicker from './ParameterPicker.vue'
import { presentValue } from './presets'

type Case = Partial<Record<SweepKey, Typed>>

const { draft, field } = defineProps<{ draft: Draft; field: Field }>()

const cases = computed(() => (draft.get(field.key) ?? []) as Case[])
const keys = computed(() => SWEEP_KEYS.filter((key) => cases.value.some((values) => key in values)))
const symbols = computed(() => keys.value.map(symbolOf))
const rows = computed(() => cases.value.map((values) => keys.value.map((key) => values[key])))

const casesOf = (table: Typed[][]) =>
  table.map((cells) => Object.fromEntries(keys.value.map((key, i) => [key, cells[i]])))
const keep = (next: Case[]) =>
  draft.choose(field.key, next.some((values) => Object.keys(values).length) ? next : undefined)

function addColumn(key: SweepKey) {
  const value = presentValue(key, draft.experiment)
  keep((cases.value.length > 0 ? cases.value : [{}, {}]).map((values) => ({ ...values, [key]: value })))
}

function removeColumn(key: SweepKey) {
  keep(
    cases.value.map((values) => Object.fromEntries(Object.entries(values).filter(([name]) => name !== key))),
  )
}
</script>

<template>
  <NumberTable
    v-if="cases.length > 0"
    :columns="symbols"
    :rows
    row-name="case"
    @edit="draft.set(field.key, casesOf($event))"
    @remove="keep(casesOf($event))"
  >
    <template #heading="{ column }">
      <span class="line heading">
        <span class="clipped">{{ symbols[column] }}</span>
        <IconButton
          :icon="X"
          :label="`Remove the column ${symbols[column]}`"
          @click="removeColumn(keys[column])"
        />
      </span>
    </template>
  </NumberTable>
  <div class="line">
    <ParameterPicker
      :id="field.key"
      class="stretch"
      :label="cases.length > 0 ? 'Add a column' : 'Vary a parameter by case'"
      :taken="[...keys, ...sweptKeys(draft.experiment)]"
      @pick="addColumn"
    />
    <button v-if="cases.length > 0" type="button" @click="keep([...cases, { ...cases.at(-1) }])">
      Add a case
    </button>
  </div>
</template>

<style scoped>
.heading {
  justify-content: end;
  gap: 0;
  margin-right: -0.3rem;
}
</style>
