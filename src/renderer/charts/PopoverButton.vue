<script setup lang="ts">
import { ChevronDown } from '@lucide/vue'
import { ref } from 'vue'

defineProps<{ label: string; disabled?: boolean; align?: 'left' | 'right' }>()

const open = ref(false)
const button = ref<HTMLButtonElement>()

function close() {
  open.value = false
  button.value?.focus()
}

function escape(event: KeyboardEvent) {
  if (!open.value) return
  event.stopPropagation()
  close()
}

function leave({ currentTarget, relatedTarget }: FocusEvent) {
  if (!(currentTarget as HTMLElement).contains(relatedTarget as Node | null)) open.value = false
}
</script>

<template>
  <div class="popover" @focusout="leave" @keydown.esc="escape">
    <button
      ref="button"
      class="quiet"
      aria-haspopup="dialog"
      :aria-expanded="open"
      :disabled
      @click="open = !open"
    >
      {{ label }}
      <ChevronDown class="chevron" aria-hidden="true" />
    </button>
    <div v-if="open" class="sheet" :class="align ?? 'right'" role="dialog" :aria-label="label" tabindex="-1">
      <slot :close />
    </div>
  </div>
</template>

<style scoped>
.popover {
  position: relative;
  flex: none;
}
.chevron {
  width: 0.9rem;
  height: 0.9rem;
}
.sheet {
  position: absolute;
  top: calc(100% + 0.25rem);
  z-index: 20;
  width: max-content;
  max-height: 60vh;
  padding: 0.75rem;
  overflow: auto;
  background: var(--bg);
  border: 1px solid var(--border);
  border-radius: var(--radius);
  outline: none;
  box-shadow: var(--shadow);
}
.left {
  left: 0;
}
.right {
  right: 0;
}
</style>
