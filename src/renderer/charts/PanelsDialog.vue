<script setup lang="ts">
import { computed, onMounted, ref, shallowRef, useTemplateRef } from 'vue'
import { chartsOf } from '../../engine/experiment/charts'
import { messageOf } from '../../engine/input-error'
import { MOST_COLUMNS, MOST_PANELS, presentPanels, type Layout } from '../../engine/layout'
import { usableCharts } from '../../figure/build'
import { layOut } from '../../figure/draw/page'
import type { ImageFormat, PageOptions } from '../../figure/page-options'
import { buildSheet } from '../../figure/sheet'
import type { Draft } from '../form/draft'
import { request } from '../state/bridge'
import { results } from '../state/results'
import { project, view } from '../state/session'
import { exportImage, FORMAT_LABELS } from './export'
import FigureCaption from './FigureCaption.vue'
import PageChoices from './PageChoices.vue'
import PanelList from './PanelList.vue'
import { imageUrl } from './png'

const { entry, draft } = defineProps<{ entry: string; draft: Draft }>()

const dialog = useTemplateRef('dialog')
onMounted(() => dialog.value?.showModal())

const entries = computed(() =>
  project.value.entries.map(({ id, experiment }) => ({ id, experiment, result: results.get(id) })),
)

const saved = project.value.layout
const kept = presentPanels(saved?.panels ?? [], entries.value)
const own = usableCharts(chartsOf(draft.experiment), draft.experiment).slice(0, MOST_PANELS)
const panels = shallowRef(
  kept.length > 0 ? kept : own.map((index) => ({ experiment: entry, chart: index + 1 })),
)
const columns = ref(saved?.columns)
const options = ref<PageOptions>({ width: saved?.width ?? 'double', heading: false })

const layout = computed<Layout>(() => ({
  panels: panels.value,
  columns: columns.value,
  width: options.value.width,
}))

const drawn = computed(() => {
  if (panels.value.length === 0) return { problem: 'Add a chart to begin.' }
  try {
    const sheet = buildSheet(layout.value, entries.value)
    return { sheet, page: layOut(sheet, options.value) }
  } catch (error) {
    return { problem: messageOf(error) }
  }
})

async function finish(format?: ImageFormat) {
  const [{ sheet }, page] = [drawn.value, options.value]
  dialog.value?.close()
  await request('setLayout', { layout: panels.value.length > 0 ? layout.value : undefined })
  if (format && sheet) await exportImage(sheet, format, page)
}
</script>

<template>
  <dialog ref="dialog" aria-label="Multi-panel figure" @close="view.dialog = undefined">
    <h2>Multi-panel figure</h2>
    <div class="choices">
      <PanelList v-model="panels" :entries />
      <select v-model="columns" aria-label="Panels in a row">
        <option :value="undefined">Panels in a row: automatic</option>
        <option v-for="count in MOST_COLUMNS" :key="count" :value="count">
          Panels in a row: {{ count }}
        </option>
      </select>
      <PageChoices v-model="options" />
      <FigureCaption v-if="drawn.page" :caption="drawn.page.caption" />
    </div>
    <div class="preview">
      <img v-if="drawn.page" :src="imageUrl(drawn.page)" alt="Preview of the figure" />
      <p v-else role="status">{{ drawn.problem }}</p>
    </div>
    <footer class="line">
      <span class="hint stretch"
        >The layout is saved with the project. A chart’s title labels its panel.</span
      >
      <button @click="dialog?.close()">Cancel</button>
      <button @click="finish()">Keep layout</button>
      <button
        v-for="(label, format) in FORMAT_LABELS"
        :key="format"
        class="primary"
        :disabled="!drawn.page"
        @click="finish(format)"
      >
        {{ label }}…
      </button>
    </footer>
  </dialog>
</template>

<style scoped>
dialog {
  display: grid;
  grid-template: auto minmax(0, 1fr) auto / 22rem minmax(0, 1fr);
  gap: 0.9rem 1.2rem;
  width: 82rem;
  height: 62rem;
}
h2,
footer {
  grid-column: 1 / -1;
}
.choices {
  display: flex;
  flex-direction: column;
  gap: 0.5rem;
  min-height: 0;
}
.choices > :deep(:not(ol)) {
  flex: none;
}
.preview {
  padding: 1rem;
  overflow: auto;
  color: var(--muted);
  text-align: center;
  background: var(--panel);
  border-radius: var(--radius);
}
img {
  max-width: 100%;
  box-shadow: 0 0 0 1px var(--border);
}
</style>
