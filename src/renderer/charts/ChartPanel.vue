<script setup lang="ts">
import { computed, ref, toRaw } from 'vue'
import { chartsOf, MOST_CHARTS, type Chart } from '../../engine/experiment/charts'
import { fingerprint, isStale } from '../../engine/experiment/fingerprint'
import type { Experiment } from '../../engine/experiment/schema'
import type { Result } from '../../engine/result'
import { buildFigure, chartName, overlaidResults, usableCharts, type Candidate } from '../../figure/build'
import { toggled } from '../../figure/legend'
import { needOf } from '../../figure/needs'
import type { ImageFormat, PageOptions } from '../../figure/page-options'
import EmptyView from '../experiment/EmptyView.vue'
import { placeOfChart } from '../help/places'
import { edited } from './chart-edits'
import ChartLegend from './ChartLegend.vue'
import ChartPlot from './ChartPlot.vue'
import ChartScroller from './ChartScroller.vue'
import ChartTables from './ChartTables.vue'
import ChartTabs from './ChartTabs.vue'
import ChartToolbar from './ChartToolbar.vue'
import { exportImage } from './export'
import ExportMenu from './ExportMenu.vue'

const props = defineProps<{
  experiment: Experiment
  result?: Result
  others: Candidate[]
}>()
const stored = defineModel<Chart[]>('charts')

/** The parameters that made the numbers, under today's title. It outlasts live updates, and so does its expanded sweep. */
const experiment = computed<Experiment>((before) => {
  const now = { ...toRaw(props.result?.experiment ?? props.experiment), title: props.experiment.title }
  return before?.title === now.title && fingerprint(before) === fingerprint(now) ? before : now
})

const charts = computed(() => chartsOf({ ...experiment.value, charts: stored.value }))
/** The index of each tab's chart. */
const tabs = computed(() => usableCharts(charts.value, experiment.value))
const wanted = ref(0)
const selected = computed(() => tabs.value.filter((index) => index <= wanted.value).at(-1) ?? tabs.value[0])
const chart = computed(() => charts.value[selected.value])

const figure = computed(() => {
  const result = toRaw(props.result)
  const stale = isStale({ experiment: props.experiment, result })
  const source = { points: [], ...result, experiment: experiment.value, stale }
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
  wanted.value = end
}

const page = ref<PageOptions>({ width: 'single', heading: false })

const exportFigure = (format: ImageFormat) => exportImage(figure.value, format, page.value)

defineExpose({ exportFigure })
</script>

<template>
  <section class="chart-panel" aria-label="Charts" :data-help="placeOfChart(chart)">
    <header>
      <ChartTabs
        :model-value="tabs.indexOf(selected)"
        :names="tabs.map((index) => chartName(charts[index], experiment))"
        :full="charts.length >= MOST_CHARTS"
        @update:model-value="wanted = tabs[$event]"
        @add="add"
        @remove="splice(selected, 1)"
      />
      <ExportMenu data-help="charts.md#exports" v-model="page" :figure @export="exportFigure" />
    </header>
    <ChartToolbar :chart :experiment :others :log-x="figure.x.log" :legend="figure.legend" @change="change" />
    <ChartScroller>
      <ChartLegend :entries="figure.legend" @toggle="change({ hidden: toggled($event, chart.hidden) })" />
      <EmptyView
        v-if="figure.missing"
        :need="needOf(chart, toRaw(props.experiment))"
        :reason="figure.missing"
        :chart="selected"
      />
      <ChartPlot
        v-else
        :key="`${selected} ${chart.view}`"
        :figure
        @ranges="change({ x_range: $event.x, y_range: $event.y })"
      />
      <template #below>
        <ChartTables
          :tables="figure.tables"
          :notes="figure.notes"
          :tips="figure.tips"
          :warnings="figure.warnings"
          :target-of="chart.experiments ? undefined : ({ points }) => ({ chart: selected, points })"
        />
      </template>
    </ChartScroller>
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
</style>
