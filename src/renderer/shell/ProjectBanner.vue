<script setup lang="ts">
import { Lock, TriangleAlert } from '@lucide/vue'
import { request } from '../state/bridge'
import { project } from '../state/session'
</script>

<template>
  <div v-if="project.readOnly || project.warning" class="line banner" role="status" aria-label="Project file">
    <template v-if="project.readOnly">
      <Lock />
      <p v-if="project.readOnly.holder" class="stretch selectable">
        Read-only: in use by {{ project.readOnly.holder }}. Its results appear here as they come.
      </p>
      <template v-else>
        <p class="stretch">Read-only, though no other program is using the file any more.</p>
        <button class="link" @click="request('open', { path: project.path })">Edit</button>
      </template>
      <button class="link" @click="request('editCopy')">Edit a copy</button>
    </template>
    <template v-else>
      <TriangleAlert />
      <p class="stretch selectable">{{ project.warning }}</p>
    </template>
  </div>
</template>

<style scoped>
.banner {
  flex: none;
  min-height: 2.4rem;
  padding: 0.2rem 1rem;
  border-bottom: 1px solid var(--border);
  background: color-mix(in srgb, var(--warning) 9%, transparent);
  overflow-wrap: anywhere;
}

svg {
  color: var(--warning);
}
</style>
