<script setup lang="ts">
import { computed } from 'vue'
import type { Chart } from '../../engine/experiment/charts'
import type { EntryView } from '../../ipc/views'
import ChainView from '../charts/ChainView.vue'
import ChartPanel from '../charts/ChartPanel.vue'
import SkipButton from '../controls/SkipButton.vue'
import type { Draft } from '../form/draft'
import ParameterForm from '../form/ParameterForm.vue'
import { chartPanel } from '../state/commands'
import { preview, shown } from '../state/preview'
import { results } from '../state/results'
import { project, view } from '../state/session'
import ExperimentHeader from './ExperimentHeader.vue'
import ResultTabs from './ResultTabs.vue'
import RunReport from './RunReport.vue'
import StateBanner from './StateBanner.vue'

const { entry, draft } = defineProps<{ entry: EntryView; draft: Draft }>()

const drawn = computed(() => (shown.value === 'preview' ? preview.value?.result : results.get(entry.id)))
const others = computed(() =>
  project.value.entries.flatMap(({ id, experiment }) => {
    const other = results.get(id)
    return other && id !== entry.id ? [{ id, experiment, result: other }] : []
  }),
)

const charts = computed({
  get: () => draft.get('charts') as Chart[] | undefined,
  set: (value) => draft.choose('charts', value),
})
</script>

<template>
  <div class="experiment" data-help="window.md">
    <ExperimentHeader data-help="window.md#states" :entry :draft />
    <SkipButton />
    <fieldset :disabled="!!project.readOnly">
      <ParameterForm data-help="window.md#the-form" :draft />
    </fieldset>
    <div class="results">
      <ResultTabs :result="drawn" />
      <StateBanner data-help="window.md#states" :entry :draft />
      <div id="result-panel" role="tabpanel" :aria-labelledby="`tab-${view.tab}`">
        <div v-show="view.tab === 'charts'" class="fill">
          <ChartPanel
            :ref="(panel) => (chartPanel = panel as typeof chartPanel)"
            v-model:charts="charts"
            :experiment="draft.experiment"
            :result="drawn"
            :others
          />
        </div>
        <div v-if="view.tab === 'chain'" class="fill" data-help="charts.md#the-chain">
          <ChainView :result="drawn" :still="shown === 'preview'" />
        </div>
        <RunReport v-if="view.tab === 'report'" :entry :result="drawn" :previewed="shown === 'preview'" />
        <textarea
          v-if="view.tab === 'notes'"
          aria-label="Notes"
          placeholder="What this experiment is for, and what you saw. Notes are saved with it."
          maxlength="1000000"
          :readonly="!!project.readOnly"
          :value="draft.experiment.notes"
          @input="draft.set('notes', ($event.target as HTMLTextAreaElement).value)"
          @change="draft.commit()"
        />
      </div>
    </div>
  </div>
</template>

<style scoped>
.experiment {
  display: grid;
  grid-template: auto minmax(0, 1fr) / clamp(23rem, 23vw, 27rem) minmax(0, 1fr);
  height: 100%;
}

fieldset {
  display: contents;
}

.results,
#result-panel {
  display: flex;
  flex-direction: column;
  min-height: 0;
}

#result-panel,
.fill {
  flex: 1;
  min-height: 0;
}

textarea {
  flex: 1;
  margin: 1rem;
  padding: 0.8rem 1rem;
  border-color: var(--border);
  font-size: 1.05rem;
  line-height: 1.55;
  resize: none;
}
</style>
