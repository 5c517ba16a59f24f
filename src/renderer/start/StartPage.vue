<script setup lang="ts">
import { FilePlus, FolderOpen, Plus } from '@lucide/vue'
import { computed, ref } from 'vue'
import { searchShelves } from '../../engine/gallery'
import icon from '../../../build/icon.svg'
import { perform } from '../state/commands'
import GalleryCard from './GalleryCard.vue'
import RecentProjects from './RecentProjects.vue'

const query = ref('')
const shelves = computed(() => searchShelves(query.value))
</script>

<template>
  <div class="scroller">
    <div class="stack page">
      <header class="line">
        <img :src="icon" alt="" />
        <div class="stretch">
          <h1>Glauber Lab</h1>
          <p class="subtitle">An oscillator coupled to a ring of Ising spins</p>
        </div>
        <button class="primary" @click="perform('newExperiment')"><Plus />New experiment</button>
        <button @click="perform('newProject')"><FilePlus />New project</button>
        <button @click="perform('open')"><FolderOpen />Open…</button>
      </header>
      <RecentProjects />
      <div class="line gallery">
        <h2>Gallery</h2>
        <p class="hint stretch">
          Each is added to this project and computed afresh. The paper is arXiv:1007.1806.
        </p>
        <input v-model="query" type="search" aria-label="Search the gallery" placeholder="Search" />
      </div>
      <p v-if="shelves.length === 0" class="subtitle" role="status">No example has all of those words.</p>
      <section v-for="[title, items] in shelves" :key="title" :aria-label="title">
        <h2 class="caption">{{ title }}</h2>
        <div class="cards"><GalleryCard v-for="item in items" :key="item.id" :item /></div>
      </section>
    </div>
  </div>
</template>

<style scoped>
.scroller {
  height: 100%;
  overflow-y: auto;
  background: var(--panel);
}

.page {
  gap: 1.6rem;
  max-width: 88rem;
  margin: 0 auto;
  padding: 1.6rem 2rem 3rem;
}

header {
  gap: 0.6rem;
}

img {
  width: 4rem;
  margin-left: -0.25rem;
}

h1 {
  font-size: 1.6rem;
  font-weight: 650;
  letter-spacing: -0.01em;
  line-height: 1.2;
}

.subtitle {
  color: var(--muted);
}

.gallery {
  align-items: baseline;
  gap: 0.8rem;
  margin-bottom: -0.8rem;
}

.gallery h2 {
  font-size: 1.2rem;
  font-weight: 600;
}

input {
  width: 17rem;
}

.cards {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(17rem, 1fr));
  gap: 0.8rem;
  margin-top: 0.6rem;
}
</style>
