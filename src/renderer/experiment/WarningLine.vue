<script setup lang="ts">
import { ChevronDown, ChevronRight, Info, TriangleAlert } from '@lucide/vue'
import { computed, ref } from 'vue'
import { IN_LABELS } from '../../engine/experiment/words'
import type { Target } from '../../engine/measure/remedy'
import { scopeOf, wordCaution, type Caution } from '../../engine/measure/warning'
import IconButton from '../controls/IconButton.vue'
import LinkedText from '../help/LinkedText.vue'
import RemedyButton from './RemedyButton.vue'

/** With no target, the warning may be of another experiment, and has no button. */
const { caution } = defineProps<{ caution: Caution; target?: Target }>()

const open = ref(false)
const whole = computed(() => wordCaution(caution, IN_LABELS))
</script>

<template>
  <li class="line" :class="{ open, failure: caution.warning.failure, aside: caution.warning.ofScope }">
    <component :is="caution.warning.ofScope ? Info : TriangleAlert" />
    <p v-if="open" class="stretch"><LinkedText :text="whole" /></p>
    <p v-else class="stretch clipped" :title="whole">
      <b v-if="caution.methods.length > 0">{{ scopeOf({ ...caution, where: '' }, IN_LABELS) }}: </b>
      <LinkedText :text="caution.warning.cause" />
    </p>
    <p v-if="!open && caution.where" class="hint clipped where" :title="caution.where">
      at {{ caution.where }}
    </p>
    <RemedyButton
      v-if="target && caution.warning.remedy"
      class="remedy"
      :remedy="caution.warning.remedy"
      :target
    />
    <IconButton
      :icon="open ? ChevronDown : ChevronRight"
      label="The whole warning"
      :aria-expanded="open"
      @click="open = !open"
    />
  </li>
</template>

<style scoped>
li {
  min-height: 2rem;
}
li > svg {
  color: var(--warning);
}
.failure > svg {
  color: var(--danger);
}
.aside > svg {
  color: var(--muted);
}
.open p {
  padding: 0.3rem 0;
}
.where {
  flex: none;
  max-width: 20%;
}
b {
  font-weight: 600;
}
.remedy {
  flex: none;
  max-width: 45%;
  min-height: 1.65rem;
  padding: 0 0.55rem;
  color: var(--accent);
  font-weight: 500;
}
</style>
