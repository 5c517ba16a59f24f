<script setup lang="ts">
import { ref, shallowRef } from 'vue'
import { chartsOf } from '../../engine/experiment/charts'
import { chartName } from '../../figure/build'
import type { Reply } from '../../ipc/contract'
import ModalDialog from '../controls/ModalDialog.vue'
import type { Draft } from '../form/draft'
import { request } from '../state/bridge'
import { onScreen } from '../state/preview'

const { entry, draft } = defineProps<{ entry: string; draft: Draft }>()

const tables = shallowRef<Reply<'tables'>>([])
const table = ref('')
const chart = ref<number>()
const charts = chartsOf(draft.experiment)

async function write() {
  const choices = { table: table.value, chart: chart.value }
  await request('exportTable', { ...(await onScreen(entry)), ...choices })
}

void request('tables').then((all) => {
  tables.value = all
  table.value = all[0].name
})
</script>

<template>
  <ModalDialog
    data-help="command-line.md#tables"
    title="Export a table as CSV"
    action="Export…"
    :ready="table !== ''"
    @confirm="write"
  >
    <div role="radiogroup" aria-label="Table">
      <label v-for="{ name, help } in tables" :key="name" class="line">
        <input v-model="table" type="radio" name="table" :value="name" />
        <span class="name">{{ name }}</span>
        <span class="hint stretch">{{ help }}</span>
      </label>
    </div>
    <label class="line">
      Take the quantities and fit window from
      <select v-model="chart" class="stretch">
        <option :value="undefined">The first chart that shows its numbers</option>
        <option v-for="(one, i) in charts" :key="i" :value="i">{{ chartName(one, draft.experiment) }}</option>
      </select>
    </label>
  </ModalDialog>
</template>

<style scoped>
dialog {
  --width: 48rem;
}

[role='radiogroup'] label {
  min-height: 1.9rem;
}

.name {
  width: 9rem;
  font-weight: 500;
}
</style>
