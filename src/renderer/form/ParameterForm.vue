<script setup lang="ts">
import { computed, type Component } from 'vue'
import { PARAMETERS, SCHEDULE_KEYS } from '../../engine/model/parameters'
import { perform } from '../state/commands'
import { view } from '../state/session'
import CasesEditor from './CasesEditor.vue'
import type { Draft } from './draft'
import FieldProblems from './FieldProblems.vue'
import FieldRow from './FieldRow.vue'
import { sectionsOf } from './layout'
import MethodsEditor from './MethodsEditor.vue'
import ScheduleEditor from './ScheduleEditor.vue'
import SweepEditor from './SweepEditor.vue'

const { draft } = defineProps<{ draft: Draft }>()

const EDITORS: Record<string, Component | undefined> = {
  ...Object.fromEntries(SCHEDULE_KEYS.map((name) => [PARAMETERS[name].key, ScheduleEditor])),
  methods: MethodsEditor,
  sweep: SweepEditor,
  cases: CasesEditor,
}

// A field that is emptied must not vanish from under the cursor, so once shown it stays.
const seen = new Set<string>()
const sections = computed(() => sectionsOf(draft, view.expert, seen))
</script>

<template>
  <form class="parameters" aria-label="Parameters" @submit.prevent @change="draft.commit()">
    <div class="sections">
      <section v-for="{ title, fields } in sections" :key="title" :aria-label="title">
        <h2 class="caption">{{ title }}</h2>
        <div v-for="field in fields" :key="field.key" class="field">
          <component :is="EDITORS[field.key] ?? FieldRow" :draft :field />
          <FieldProblems
            :id="`${field.key}-about`"
            :problems="draft.problemsAt(field.key)"
            :help="draft.followsEnd(field.key) ? `${field.help} Follows End until you set it.` : field.help"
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

.field {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 0.15rem;
  margin-top: 0.45rem;
}

footer {
  height: 2.7rem;
  padding: 0 0.8rem 0 1rem;
  border-top: 1px solid var(--border);
}
</style>
