<script setup lang="ts">
import { computed, reactive, ref, toRaw } from 'vue'
import { chartsOf, MOST_CHARTS, type Chart } from '../../engine/experiment/charts'
import { fingerprint } from '../../engine/experiment/fingerprint'
import type { Experiment } from '../../engine/experiment/schema'
import { messageOf } from '../../engine/input-error'
import type { Result } from '../../engine/result'
import { buildFigure, chartName, overlaidResults, type Candidate } from '../../figure/build'
import { toggled } from '../../figure/legend'
import type { PageOptions } from '../../figure/page-options'
import { edited } from './chart-edits'
import ChartLegend from './ChartLegend.vue'
import ChartPlot from './ChartPlot.vue'
import ChartTables from './ChartTables.vue'
import ChartTabs from './ChartTabs.vue'
import ChartToolbar from './ChartToolbar.vue'
import { figureFile, type FigureFile, type FigureFormat } from './export'
import ExportMenu from './ExportMenu.vue'

const props = defineProps<{
  experiment: Experiment
  result?: Result
  others: Candidate[]
}>()
const stored = defineModel<Chart[]>('charts')
const emit = defineEmits<{ export: [file: FigureFile] }>()

const charts = computed(() => chartsOf({ charts: stored.value }))
const wanted = ref(0)
const selected = computed({
  get: () => Math.min(wanted.value, charts.value.length - 1),
  set: (index) => (wanted.value = index),
})
const chart = computed(() => charts.value[selected.value])

/** The parameters that made the numbers, under today's title. It outlasts live updates, and so does its expanded sweep. */
const experiment = computed<Experiment>((before) => {
  const now = { ...toRaw(props.result?.experiment ?? props.experiment), title: props.experiment.title }
  return before?.title === now.title && fingerprint(before) === fingerprint(now) ? before : now
})

const figure = computed(() => {
  const source = { experiment: experiment.value, points: toRaw(props.result)?.points ?? [] }
  return buildFigure(chart.value, source, overlaidResults(chart.value, props.others).map(toRaw))
})

function splice(index: number, count: number, ...added: Chart[]) {
  const list = charts.value.map(toRaw)
  list.splice(index, count, ...added)
  stored.value = list
}

function change(changes: Partial<Chart>) {
  const next = edited(chart.value, changes)
  if (JSON.stringify(next) !== JSON.stringify(chart.value)) splice(selected.value, 1, next)
}

function add() {
  const end = charts.value.length
  splice(end, 0, edited(chart.value, { title: undefined, x_range: undefined, y_range: undefined }))
  selected.value = end
}

const page = reactive<PageOptions>({ width: 'single', heading: false })
const failure = ref<string>()

async function exportFigure(format: FigureFormat) {
  failure.value = undefined
  try {
    emit('export', await figureFile(figure.value, format, page))
  } catch (error) {
    failure.value = `The figure could not be exported: ${messageOf(error)}`
  }
}

defineExpose({ exportFigure })
</script>

<template>
  <section class="chart-panel" aria-label="Charts">
    <header>
      <ChartTabs
        v-model="selected"
        :names="charts.map((one) => chartName(one, experiment))"
        :full="charts.length >= MOST_CHARTS"
        @add="add"
        @remove="splice(selected, 1)"
      />
      <ExportMenu
        v-model:width="page.width"
        v-model:heading="page.heading"
        :disabled="figure.missing !== undefined"
        @export="exportFigure"
      />
    </header>
    <ChartToolbar :chart :experiment :others @change="change" />
    <p v-if="failure" class="failure" role="alert">{{ failure }}</p>
    <ChartLegend :entries="figure.legend" @toggle="change({ hidden: toggled($event, chart.hidden) })" />
    <ChartPlot
      :key="`${selected} ${chart.view}`"
      :figure
      @ranges="change({ x_range: $event.x, y_range: $event.y })"
    />
    <ChartTables :tables="figure.tables" :notes="figure.notes" />
  </section>
</template>

<style scoped>
.chart-panel {
  display: flex;
  flex-direction: column;
  min-width: 0;
  height: 100%;
}
header {
  display: flex;
  align-items: center;
  padding: 0 0.5rem;
  border-bottom: 1px solid var(--border);
}
.failure {
  margin: 0 1rem;
  color: var(--danger);
}
</style>
