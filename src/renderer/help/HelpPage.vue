<script setup lang="ts">
import { ArrowLeft } from '@lucide/vue'
import { onMounted, useTemplateRef, type Directive } from 'vue'
import { LAWS } from '../../engine/laws/laws'
import { COMMANDS, type Command } from '../../ipc/commands'
import { shortcutOf } from '../state/keys'
import { view } from '../state/session'
import { LAW_BLOCKS } from './laws'
import { wantedLaw } from './links'
import { TOPICS, type Block } from './topics'
import { typeset } from './typeset'

const vTypeset: Directive<HTMLElement, Block> = { mounted: (element, { value }) => typeset(element, value) }

const titles = [...TOPICS.map(({ title }) => title), 'Keyboard']
const bound = (Object.keys(COMMANDS) as Command[]).filter((command) => shortcutOf(command))

const text = useTemplateRef('text')
const marked = wantedLaw.value
wantedLaw.value = undefined
onMounted(async () => {
  text.value?.focus()
  // The equations change in height once their fonts have loaded.
  for (const ready of [undefined, document.fonts.ready]) {
    await ready
    text.value?.querySelector('.marked')?.scrollIntoView({ block: 'center' })
  }
})
</script>

<template>
  <div class="help" @keydown.esc="view.page = 'experiment'">
    <nav aria-label="Help topics">
      <button class="link" @click="view.page = 'experiment'"><ArrowLeft />Back</button>
      <h1>Help</h1>
      <button
        v-for="(title, i) in titles"
        :key="title"
        class="quiet"
        @click="text?.children[i].scrollIntoView()"
      >
        {{ title }}
      </button>
    </nav>
    <article ref="text" class="selectable" tabindex="0" aria-label="Help">
      <section v-for="{ title, blocks, withLaws } in TOPICS" :key="title">
        <h2>{{ title }}</h2>
        <p v-for="(block, i) in blocks" :key="i" v-typeset="block" />
        <template v-if="withLaws">
          <div
            v-for="({ label: name }, law) in LAWS"
            :key="law"
            class="law"
            :class="{ marked: law === marked }"
            role="group"
            :aria-label="name"
          >
            <h3>{{ name }}</h3>
            <p v-for="(block, i) in LAW_BLOCKS[law]" :key="i" v-typeset="block" />
          </div>
        </template>
      </section>
      <section>
        <h2>Keyboard</h2>
        <p>
          Tab reaches every control. The arrow keys move sliders, tabs and the list of experiments, where
          Delete deletes one.
        </p>
        <dl>
          <div v-for="command in bound" :key="command" class="line">
            <dt class="stretch">{{ COMMANDS[command].label }}</dt>
            <dd>
              <kbd>{{ shortcutOf(command) }}</kbd>
            </dd>
          </div>
        </dl>
      </section>
    </article>
  </div>
</template>

<style scoped>
.help {
  display: grid;
  grid-template: minmax(0, 1fr) / 14rem minmax(0, 1fr);
  height: 100%;
}

nav {
  display: grid;
  align-content: start;
  overflow-y: auto;
  padding: 1rem 0.7rem;
  border-right: 1px solid var(--border);
  background: var(--panel);
}

nav button {
  justify-content: start;
}

h1 {
  padding: 0.6rem 0.55rem;
  font-size: 1.4rem;
  font-weight: 650;
}

article {
  overflow-y: auto;
  padding: 0 2.5rem 4rem;
  outline: none;
  font-size: 1.08rem;
  line-height: 1.6;
}

section {
  max-width: 50rem;
  padding-top: 1.8rem;
}

h2 {
  font-size: 1.3rem;
  font-weight: 650;
}

h3 {
  font-size: 1.08rem;
  font-weight: 650;
}

.law {
  margin: 0 -1rem;
  padding: 0.6rem 1rem 0.1rem;
  border-left: 3px solid transparent;
}

.marked {
  border-color: var(--accent);
  background: var(--panel);
}

p {
  margin: 0.6rem 0;
}

dl {
  columns: 2;
  column-gap: 2.5rem;
  font-size: 1rem;
}

dl div {
  padding: 0.2rem 0;
  border-bottom: 1px solid var(--border);
  break-inside: avoid;
}
</style>
