<script setup lang="ts">
import { ChevronDown } from '@lucide/vue'
import { ref, watch } from 'vue'

const { role = 'dialog' } = defineProps<{ label: string; role?: 'dialog' | 'menu'; framed?: boolean }>()
defineOptions({ inheritAttrs: false })

const open = ref(false)
const button = ref<HTMLButtonElement>()

function close() {
  open.value = false
  button.value?.focus()
}

function escape(event: KeyboardEvent) {
  if (event.key !== 'Escape') return
  event.stopPropagation()
  close()
}

function leave({ target }: Event) {
  if (!button.value?.parentElement?.contains(target as Node)) open.value = false
}

watch(open, (opened, _, onCleanup) => {
  if (!opened) return
  const listening = new AbortController()
  const options = { capture: true, signal: listening.signal }
  document.addEventListener('keydown', escape, options)
  document.addEventListener('pointerdown', leave, options)
  document.addEventListener('focusin', leave, options)
  onCleanup(() => listening.abort())
})
</script>

<template>
  <div class="popover">
    <button
      ref="button"
      v-bind="$attrs"
      :class="{ quiet: !framed }"
      :aria-haspopup="role"
      :aria-expanded="open"
      :aria-label="label"
      @click="open = !open"
    >
      <slot name="face"
        ><slot name="text">{{ label }}</slot
        ><ChevronDown class="chevron"
      /></slot>
    </button>
    <div v-if="open" class="floating sheet" :role :aria-label="label" tabindex="-1">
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
  top: calc(100% + 0.25rem);
  right: 0;
  width: max-content;
  max-height: calc(100vh - 17rem);
  padding: 0.75rem;
  overflow: auto;
  outline: none;
}
[role='menu'] {
  padding: 0;
}
</style>
