<script setup lang="ts">
import { computed, useTemplateRef, watch } from 'vue'
import StatusMark from '../controls/StatusMark.vue'
import { STATUS_LABELS } from '../experiment/status'
import { perform } from '../state/commands'
import { placeAfter } from '../state/keys'
import { draftOf, project, select, selected, statusOfEntry, view } from '../state/session'

const rows = computed(() =>
  project.value.entries.map((entry) => ({
    id: entry.id,
    title: draftOf(entry).experiment.title,
    status: statusOfEntry(entry),
  })),
)

function press(event: KeyboardEvent) {
  const place = placeAfter(
    event.key,
    rows.value.findIndex(({ id }) => id === selected.value?.id),
    rows.value.length,
  )
  if (place !== undefined) select(rows.value[place].id)
  else if (event.key === 'Enter' || event.key === ' ') select(selected.value?.id)
  else if (event.key === 'Delete' || event.key === 'Backspace') void perform('remove')
  else return
  event.preventDefault()
}

const list = useTemplateRef('list')
watch(
  () => selected.value?.id,
  () => list.value?.querySelector('[aria-selected=true]')?.scrollIntoView({ block: 'nearest' }),
  { flush: 'post' },
)
</script>

<template>
  <ul
    v-if="rows.length > 0"
    ref="list"
    role="listbox"
    aria-label="Experiments"
    tabindex="0"
    :aria-activedescendant="`entry-${selected?.id}`"
    @keydown.exact="press"
  >
    <li
      v-for="{ id, title, status } in rows"
      :id="`entry-${id}`"
      :key="id"
      role="option"
      :aria-selected="id === selected?.id"
      :class="{ shown: id === selected?.id && view.page === 'experiment' }"
      :title
      @click="select(id)"
      @dblclick="perform('rename')"
    >
      <StatusMark :status />
      <span class="title">{{ title || 'Untitled experiment' }}</span>
      <span class="hint">{{ STATUS_LABELS[status] }}</span>
    </li>
  </ul>
  <p v-else class="hint none">None yet. Run a figure from the gallery, or press + for one of your own.</p>
</template>

<style scoped>
ul,
.none {
  flex: 1;
  min-height: 5rem;
  overflow-y: auto;
  padding: 0.1rem 0.5rem;
  outline: none;
}

.none {
  padding: 0.3rem 1rem;
}

li {
  display: grid;
  grid-template-columns: auto minmax(0, 1fr);
  gap: 0 0.55rem;
  padding: 0.4rem 0.55rem;
  border-radius: var(--radius);
}

li:hover {
  background: var(--hover);
}

li.shown {
  background: var(--selected);
}

ul:focus-visible [aria-selected='true'] {
  outline: 2px solid var(--accent);
  outline-offset: -2px;
}

svg {
  margin-top: 0.1rem;
}

.title {
  display: -webkit-box;
  overflow: hidden;
  line-height: 1.3;
  overflow-wrap: anywhere;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 2;
}

li .hint {
  grid-column: 2;
}
</style>
