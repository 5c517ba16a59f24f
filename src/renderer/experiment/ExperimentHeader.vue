<script setup lang="ts">
import { ChevronDown, Ellipsis, PanelLeft, Play, Square } from '@lucide/vue'
import { computed } from 'vue'
import type { EntryView } from '../../ipc/views'
import CommandMenu from '../controls/CommandMenu.vue'
import IconButton from '../controls/IconButton.vue'
import type { Draft } from '../form/draft'
import { perform } from '../state/commands'
import { shortcutOf } from '../state/keys'
import { jobOf, project, statusOfEntry } from '../state/session'
import { runLabel } from './status'

const { entry, draft } = defineProps<{ entry: EntryView; draft: Draft }>()

const job = computed(() => jobOf(entry.id))
const queued = computed(() => job.value !== undefined && job.value.state !== 'failed')
const blur = (event: Event) => (event.target as HTMLElement).blur()
</script>

<template>
  <header class="line">
    <IconButton :icon="PanelLeft" label="Show or hide the sidebar" command="toggleSidebar" />
    <input
      id="title"
      class="stretch"
      aria-label="Title"
      placeholder="Untitled experiment"
      maxlength="1000"
      :readonly="!!project.readOnly"
      :value="draft.experiment.title"
      @input="draft.set('title', ($event.target as HTMLInputElement).value)"
      @change="draft.commit()"
      @keydown.enter.exact="blur"
    />
    <button
      class="primary run"
      :title="shortcutOf('run')"
      :disabled="queued || !!project.readOnly || draft.problems.length > 0"
      @click="$event.detail > 1 || perform('run')"
    >
      <Play class="solid" />{{ runLabel(statusOfEntry(entry)) }}
    </button>
    <button
      :title="`Stop, and keep what has been computed (${shortcutOf('stop')})`"
      :disabled="!job"
      @click="perform('stop')"
    >
      <Square class="solid" />Stop
    </button>
    <CommandMenu
      label="Export"
      :groups="[
        ['exportSvg', 'exportPdf', 'exportPng', 'exportPanels'],
        ['exportCsv', 'exportTable', 'exportMethods'],
        ['copyToml', 'exportToml', 'exportCluster'],
      ]"
    >
      Export<ChevronDown />
    </CommandMenu>
    <CommandMenu
      quiet
      label="More"
      :groups="[
        ['addTrajectories', 'runAll'],
        ['rename', 'duplicate', 'remove'],
      ]"
    >
      <Ellipsis />
    </CommandMenu>
  </header>
</template>

<style scoped>
header {
  grid-column: 1 / -1;
  height: 3.8rem;
  padding: 0 0.6rem;
  border-bottom: 1px solid var(--border);
}

#title {
  min-height: 2.3rem;
  margin: 0 1rem 0 -0.3rem;
  font-size: 1.22rem;
  font-weight: 600;
  text-overflow: ellipsis;
}

#title:not(:hover, :focus) {
  border-color: transparent;
}

.run {
  min-width: 8rem;
}

svg.solid {
  width: 0.85rem;
  fill: currentColor;
}
</style>
