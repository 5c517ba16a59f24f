<script setup lang="ts">
import type { Manual, Page, Place } from './manual'

defineProps<{ parts: Manual['parts']; page: Page; place: Place }>()
</script>

<template>
  <div class="stack">
    <template v-for="part in parts" :key="part.title">
      <h2 class="caption">{{ part.title }}</h2>
      <template v-for="{ file, title, sections } in part.pages" :key="file">
        <a :href="file" :aria-current="file === page.file ? 'page' : undefined">{{ title }}</a>
        <a
          v-for="section in file === page.file ? sections.filter(({ depth }) => depth === 2) : []"
          :key="section.place"
          class="section"
          :href="section.place"
          :aria-current="section.place === place ? 'location' : undefined"
        >
          {{ section.title }}
        </a>
      </template>
    </template>
  </div>
</template>

<style scoped>
h2 {
  padding: 0.9rem 0.5rem 0.2rem;
}

a {
  padding: 0.25rem 0.5rem;
  border-radius: var(--radius);
  color: inherit;
  text-decoration: none;
}

a:hover {
  background: var(--hover);
}

a[aria-current='page'] {
  background: var(--selected);
  font-weight: 600;
}

.section {
  margin-left: 0.9rem;
  color: var(--muted);
}

.section[aria-current] {
  color: var(--accent);
}
</style>
