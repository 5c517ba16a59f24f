<script setup lang="ts">
import { useTemplateRef, watch } from 'vue'
import { COMMANDS, type Command } from '../../ipc/commands'
import { perform } from '../state/commands'
import { placeAfter, shortcutOf } from '../state/keys'
import PopoverButton from './PopoverButton.vue'

defineProps<{ label: string; groups: Command[][]; quiet?: boolean }>()

const list = useTemplateRef('list')
const items = () => [...(list.value?.querySelectorAll('button') ?? [])]
watch(list, () => items()[0]?.focus())

function move(event: KeyboardEvent) {
  const all = items()
  const place = placeAfter(event.key, all.indexOf(event.target as HTMLButtonElement), all.length)
  if (place !== undefined) all[place].focus()
}
</script>

<template>
  <PopoverButton :label role="menu" :framed="!quiet">
    <template #face><slot /></template>
    <template #default="{ close }">
      <div ref="list" @keydown="move">
        <div v-for="(group, i) in groups" :key="i" role="group">
          <button
            v-for="command in group"
            :key="command"
            role="menuitem"
            tabindex="-1"
            class="quiet"
            @click="(close(), perform(command))"
          >
            {{ COMMANDS[command].label }}
            <span class="hint" aria-hidden="true">{{ shortcutOf(command) }}</span>
          </button>
        </div>
      </div>
    </template>
  </PopoverButton>
</template>

<style scoped>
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
