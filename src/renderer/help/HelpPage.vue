<script setup lang="ts">
import { ArrowLeft, X } from '@lucide/vue'
import manual from 'virtual:manual'
import { computed, ref, shallowRef, watch } from 'vue'
import IconButton from '../controls/IconButton.vue'
import HelpArticle from './HelpArticle.vue'
import HelpContents from './HelpContents.vue'
import { closeHelp, help } from './links'
import { pagesOf, type Place } from './manual'
import { searchIn, type Hit } from './search'

const pages = pagesOf(manual)
let search: ReturnType<typeof searchIn> | undefined

const query = ref('')
const hits = computed(() => (query.value.trim() ? (search ??= searchIn(pages))(query.value) : undefined))
const hit = shallowRef<Hit>()

const place = computed(() => help.trail.at(-1) as Place)
const page = computed(() => pages.find(({ file }) => file === place.value.split('#')[0]) ?? manual.index)
/** A new object at each step, so that a second click on a link scrolls there again. */
const visit = computed(() => ({
  place: help.trail.at(-1) as Place,
  pattern: hit.value?.place === place.value ? hit.value.pattern : undefined,
}))

function go(to: Place) {
  help.trail = [...help.trail.slice(0, to === place.value ? -1 : undefined), to]
}

function choose(chosen?: Hit) {
  hit.value = chosen
  if (chosen) go(chosen.place)
}

function follow(event: MouseEvent) {
  const link = (event.target as Element).closest('a')
  if (!link) return
  event.preventDefault()
  // Back then returns to where the link was, however far the reader had scrolled.
  const from = link.closest('section')?.dataset.place
  if (from) help.trail = [...help.trail.slice(0, -1), from]
  go(link.getAttribute('href') as Place)
}

function back() {
  if (help.trail.length > 1) help.trail = help.trail.slice(0, -1)
  else void closeHelp()
}

function escape() {
  if (query.value) query.value = ''
  else void closeHelp()
}

watch(hits, (found) => found || choose())
</script>

<template>
  <div class="help" tabindex="-1" @click="follow" @keydown.esc.prevent="escape">
    <nav aria-label="Help topics">
      <header class="line">
        <IconButton :icon="ArrowLeft" label="Back" @click="back" />
        <a class="stretch" :href="manual.index.file">Help</a>
        <IconButton :icon="X" label="Close Help" @click="closeHelp" />
      </header>
      <input
        id="help-search"
        v-model="query"
        type="search"
        aria-label="Search the manual"
        placeholder="Search (F1)"
        @keydown.enter="choose(hits?.[0])"
      />
      <div v-if="hits" class="stack list">
        <p class="hint" role="status">{{ hits.length > 0 ? '' : 'No section has all these words.' }}</p>
        <button
          v-for="one in hits"
          :key="one.place"
          class="quiet stack hit"
          :aria-current="one.place === place"
          @click="choose(one)"
        >
          <b>{{ one.title === one.page ? one.title : `${one.page} ▸ ${one.title}` }}</b>
          <span class="hint">{{ one.excerpt }}</span>
        </button>
      </div>
      <HelpContents v-else class="list" :parts="manual.parts" :page :place />
    </nav>
    <HelpArticle :page :visit />
  </div>
</template>

<style scoped>
.help {
  display: grid;
  grid-template: minmax(0, 1fr) / 18rem minmax(0, 1fr);
  height: 100%;
  outline: none;
}

nav {
  display: grid;
  grid-template: auto auto minmax(0, 1fr) / minmax(0, 1fr);
  gap: 0.5rem;
  padding-top: 0.7rem;
  border-right: 1px solid var(--border);
  background: var(--panel);
}

header,
input {
  margin: 0 0.7rem;
}

header a {
  color: inherit;
  font-size: 1.25rem;
  font-weight: 650;
  text-decoration: none;
}

.list {
  align-content: start;
  overflow-y: auto;
  padding: 0 0.7rem 1rem;
}

button.hit {
  display: grid;
  gap: 0.1rem;
  padding: 0.45rem 0.5rem;
  text-align: left;
  white-space: normal;
}

.hit b {
  font-weight: 600;
}

.hit span {
  display: -webkit-box;
  overflow: hidden;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 2;
}
</style>
