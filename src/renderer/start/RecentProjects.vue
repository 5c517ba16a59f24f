<script setup lang="ts">
import { FileText } from '@lucide/vue'
import { computed } from 'vue'
import { request } from '../state/bridge'
import { workspace } from '../state/session'

const rows = computed(() => {
  const { others, recent } = workspace.value
  const open = others.map(({ id, name, unsaved }) => ({
    key: id,
    name,
    detail: unsaved ? 'Open, with unsaved work' : 'Open, with runs in the queue',
    unsaved,
    show: () => request('switchProject', { project: id }),
  }))
  const closed = recent
    .filter((path) => !others.some((project) => project.path === path))
    .map((path) => ({
      key: path,
      name: path.replace(/^.*[\\/]|\.glauber$/gi, ''),
      detail: path.replace(/[\\/][^\\/]*$/, ''),
      unsaved: false,
      show: () => request('open', { path }),
    }))
  return [...open, ...closed.slice(0, 6)]
})
</script>

<template>
  <section v-if="rows.length > 0" aria-label="Recent projects">
    <h2 class="caption">Recent projects</h2>
    <div class="projects">
      <button v-for="{ key, name, detail, unsaved, show } in rows" :key :title="detail" @click="show">
        <FileText />
        <span class="stretch">
          <span class="clipped name">{{ name }}</span>
          <span class="clipped hint" :class="{ unsaved }">{{ detail }}</span>
        </span>
      </button>
    </div>
  </section>
</template>

<style scoped>
.projects {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  gap: 0.5rem 0.8rem;
  margin-top: 0.6rem;
}

button {
  gap: 0.7rem;
  padding: 0.5rem 0.9rem;
  border-color: var(--border);
  text-align: left;
}

svg {
  color: var(--muted);
}

.clipped {
  display: block;
}

.name {
  font-weight: 500;
}

.unsaved {
  color: var(--warning);
}
</style>
