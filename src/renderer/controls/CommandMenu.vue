<script setup lang="ts">
import { nextTick, ref, useTemplateRef } from 'vue'
import { COMMANDS, type Command } from '../../ipc/commands'
import { perform } from '../state/commands'
import { placeAfter, shortcutOf } from '../state/keys'

defineProps<{ label: string; groups: Command[][]; quiet?: boolean }>()

const open = ref(false)
const root = useTemplateRef('root')
const opener = useTemplateRef('opener')
const items = () => [...(root.value?.querySelectorAll<HTMLElement>('[role=menuitem]') ?? [])]

async function toggle() {
  open.value = !open.value
  await nextTick()
  items()[0]?.focus()
}

function close() {
  opener.value?.focus()
  open.value = false
}

function move(event: KeyboardEvent) {
  const all = items()
  const place = placeAfter(event.key, all.indexOf(event.target as HTMLElement), all.length)
  if (place !== undefined) all[place].focus()
}

function leave({ relatedTarget }: FocusEvent) {
  if (!root.value?.contains(relatedTarget as Node | null)) open.value = false
}

function choose(command: Command) {
  close()
  void perform(command)
}
</script>

<template>
  <div ref="root" class="command-menu" @focusout="leave" @keydown.esc="close">
    <button
      ref="opener"
      :class="{ quiet }"
      aria-haspopup="menu"
      :aria-expanded="open"
      :aria-label="label"
      @click="toggle"
    >
      <slot />
    </button>
    <div v-if="open" class="floating" role="menu" :aria-label="label" @keydown="move">
      <div v-for="(group, i) in groups" :key="i" role="group">
        <button
          v-for="command in group"
          :key="command"
          role="menuitem"
          tabindex="-1"
          class="quiet"
          @click="choose(command)"
        >
          {{ COMMANDS[command].label }}
          <span class="hint" aria-hidden="true">{{ shortcutOf(command) }}</span>
        </button>
      </div>
    </div>
  </div>
</template>

<style scoped>
.command-menu {
  position: relative;
}

[role='menu'] {
  top: calc(100% + 0.3rem);
  right: 0;
}

[role='group'] {
  display: grid;
  padding: 0.3rem;
}

[role='group'] + [role='group'] {
  border-top: 1px solid var(--border);
}

[role='menuitem'] {
  justify-content: space-between;
  gap: 2rem;
}
</style>
