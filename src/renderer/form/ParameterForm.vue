<script setup lang="ts">
import { ChevronDown, ChevronRight } from '@lucide/vue'
import { computed, reactive, watch, type Component } from 'vue'
import { PARAMETERS, SCHEDULE_KEYS } from '../../engine/model/parameters'
import { placeOfField } from '../help/places'
import { perform } from '../state/commands'
import { view } from '../state/session'
import CasesEditor from './CasesEditor.vue'
import type { Draft } from './draft'
import EquilibriumChoice from './EquilibriumChoice.vue'
import FieldProblems from './FieldProblems.vue'
import FieldRow from './FieldRow.vue'
import { foldsInUse, problemsBeside, sectionsOf } from './layout'
import MeasureChoice from './MeasureChoice.vue'
import MethodsEditor from './MethodsEditor.vue'
import ScheduleEditor from './ScheduleEditor.vue'
import SweepEditor from './SweepEditor.vue'

const { draft } = defineProps<{ draft: Draft }>()

const EDITORS: Record<string, Component | undefined> = {
  ...Object.fromEntries(SCHEDULE_KEYS.map((name) => [PARAMETERS[name].key, ScheduleEditor])),
  [PARAMETERS.equilibrium.key]: EquilibriumChoice,
  measure: MeasureChoice,
  methods: MethodsEditor,
  sweep: SweepEditor,
  cases: CasesEditor,
}

// A field that is emptied must not vanish from under the cursor, so once shown it stays.
const seen = new Set<string>()
const unfolded = reactive(new Set<string>())
const sections = computed(() => sectionsOf(draft, { expert: view.expert, unfolded }, seen))

watch(
  () => foldsInUse(draft),
  (used, before = []) => used.forEach((title) => before.includes(title) || unfolded.add(title)),
  { immediate: true },
)
watch(
  () => draft.experiment.measure,
  () => seen.clear(),
  { flush: 'sync' },
)

function toggleFold(title: string) {
  seen.clear()
  if (!unfolded.delete(title)) unfolded.add(title)
}
</script>

<template>
  <form class="parameters" aria-label="Parameters" @submit.prevent @change="draft.commit()">
    <div class="sections">
      <section
        v-for="{ title, fields, folds, chosen } in sections"
        :key="title"
        :aria-label="title"
        :class="{ folds }"
      >
        <h2 v-if="fields[0]?.key !== 'measure'" class="caption">
          <button
            v-if="folds"
            type="button"
            class="quiet"
            :aria-expanded="unfolded.has(title)"
            @click="toggleFold(title)"
          >
            {{ title }}<component :is="unfolded.has(title) ? ChevronDown : ChevronRight" />
          </button>
          <template v-else>{{ title }}</template>
        </h2>
        <p v-if="chosen" class="hint">Grey values are automatic. Whatever you type wins.</p>
        <div
          v-for="field in fields"
          :key="field.key"
          class="stack field"
          :data-help="placeOfField(field.key, draft.experiment.measure)"
          :title="chosen ? field.help : undefined"
        >
          <component :is="EDITORS[field.key] ?? FieldRow" :draft :field />
          <FieldProblems
            :id="`${field.key}-about`"
            :problems="problemsBeside(draft, field)"
            :help="chosen ? '' : field.help"
          />
        </div>
      </section>
    </div>
    <footer class="line">
      <label class="line stretch"><input v-model="view.expert" type="checkbox" />Expert settings</label>
      <button type="button" class="link" @click="perform('units')">Physical units…</button>
    </footer>
  </form>
</template>

<style scoped>
.parameters {
  display: grid;
  grid-template: minmax(0, 1fr) auto / minmax(0, 1fr);
  min-height: 0;
  border-right: 1px solid var(--border);
  background: var(--panel);
}

.sections {
  overflow-y: scroll;
  padding-left: 1rem;
}

section {
  padding: 0.8rem 0.3rem 0.9rem 0;
}

section + section {
  border-top: 1px solid var(--border);
}

.folds :deep(label) {
  min-width: 9.2rem;
}

.folds h2 {
  margin: -0.5rem 0 -0.6rem -0.4rem;
}

.folds h2:not(:last-child) {
  margin-bottom: 0;
}

h2 button.quiet {
  justify-content: space-between;
  width: 100%;
  padding: 0 0.1rem 0 calc(0.4rem - 1px);
  letter-spacing: inherit;
  text-transform: inherit;
}

:deep(select.unset) {
  color: var(--muted);
}

section:first-child {
  padding-top: 0.3rem;
}

.field {
  gap: 0.15rem;
  margin-top: 0.45rem;
}

footer {
  height: 2.7rem;
  padding: 0 0.8rem 0 1rem;
  border-top: 1px solid var(--border);
}
</style>
