<script setup lang="ts">
import { CircleQuestionMark, FolderOpen, LayoutGrid, Moon, Plus, Redo2, Save, Sun, Undo2 } from '@lucide/vue'
import { computed } from 'vue'
import IconButton from '../controls/IconButton.vue'
import { perform } from '../state/commands'
import { project, view, workspace } from '../state/session'
import ExperimentList from './ExperimentList.vue'
import QueuePanel from './QueuePanel.vue'

const state = computed(() => {
  const { readOnly, unsaved, path } = project.value
  if (readOnly) return 'Read-only'
  return unsaved ? 'Unsaved changes' : path ? 'Saved' : 'New project'
})
</script>

<template>
  <aside aria-label="Project">
    <header class="line">
      <div class="stretch" :title="project.path">
        <p class="name clipped">{{ project.name }}</p>
        <p class="hint" data-testid="saved">
          {{ state }}
        </p>
      </div>
      <IconButton :icon="FolderOpen" label="Open" command="open" />
      <IconButton :icon="Save" label="Save" command="save" />
    </header>
    <button class="quiet start" :aria-current="view.page === 'start'" @click="perform('showStart')">
      <LayoutGrid />Start and gallery
    </button>
    <div class="line heading">
      <h2 class="caption stretch">Experiments</h2>
      <IconButton :icon="Plus" label="New experiment" command="newExperiment" />
    </div>
    <ExperimentList data-help="window.md#projects-and-files" />
    <QueuePanel />
    <footer class="line">
      <IconButton
        :icon="Undo2"
        :label="`Undo ${project.undo ?? ''}`.trim()"
        command="undo"
        :disabled="!project.undo"
      />
      <IconButton
        :icon="Redo2"
        :label="`Redo ${project.redo ?? ''}`.trim()"
        command="redo"
        :disabled="!project.redo"
      />
      <span class="stretch" />
      <IconButton
        :icon="workspace.dark ? Sun : Moon"
        :label="workspace.dark ? 'Light theme' : 'Dark theme'"
        command="toggleTheme"
      />
      <IconButton
        :icon="CircleQuestionMark"
        label="Help"
        command="showHelp"
        :aria-current="view.page === 'help'"
      />
    </footer>
  </aside>
</template>

<style scoped>
aside {
  display: flex;
  flex: none;
  flex-direction: column;
  width: clamp(15.5rem, 16vw, 19rem);
  border-right: 1px solid var(--border);
  background: var(--rail);
}

header,
footer,
.heading {
  flex: none;
  gap: 0.1rem;
  padding: 0 0.5rem 0 1rem;
}

header {
  height: 3.8rem;
  border-bottom: 1px solid var(--border);
}

.name {
  font-weight: 600;
}

.start {
  flex: none;
  justify-content: start;
  gap: 0.55rem;
  min-height: 2.3rem;
  margin: 0.5rem;
}

.start svg {
  color: var(--muted);
}

footer {
  height: 2.7rem;
  padding-left: 0.5rem;
  border-top: 1px solid var(--border);
}
</style>
