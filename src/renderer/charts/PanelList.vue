<script setup lang="ts">
import { ArrowDown, ArrowUp, X } from '@lucide/vue'
import { computed } from 'vue'
import { chartsOf } from '../../engine/experiment/charts'
import { MOST_PANELS, samePanel, type Panel } from '../../engine/layout'
import type { Entry } from '../../engine/result'
import { chartName, usableCharts } from '../../figure/build'
import { panelLetter } from '../../figure/panels'
import IconButton from '../controls/IconButton.vue'
import MathText from './MathText.vue'

const { entries } = defineProps<{ entries: Entry[] }>()
const panels = defineModel<Panel[]>({ required: true })

/** Each experiment's charts, by the names on their tabs. */
const groups = computed(() =>
  entries.map(({ id, experiment, result }) => {
    const [charts, drawn] = [chartsOf(experiment), result?.experiment ?? experiment]
    const usable = usableCharts(charts, drawn)
    const choices = charts.map((chart, index) => {
      const panel = { experiment: id, chart: index + 1 }
      const offered = usable.includes(index) && !panels.value.some((one) => samePanel(one, panel))
      return { panel, name: chartName(chart, drawn), title: experiment.title, offered }
    })
    return { id, title: experiment.title, choices, offers: choices.filter(({ offered }) => offered) }
  }),
)
const choices = computed(() => groups.value.flatMap((group) => group.choices))
const rows = computed(() =>
  panels.value.flatMap((panel) => choices.value.find((choice) => samePanel(choice.panel, panel)) ?? []),
)

function add({ target }: Event) {
  const select = target as HTMLSelectElement
  panels.value = [...panels.value, choices.value[Number(select.value)].panel]
  select.value = ''
}

function swap(first: number) {
  const list = [...panels.value]
  list.splice(first, 2, list[first + 1], list[first])
  panels.value = list
}
</script>

<template>
  <ol aria-label="Panels">
    <li v-for="({ panel, name, title }, index) in rows" :key="`${panel.experiment} ${panel.chart}`">
      <span class="letter">({{ panelLetter(index) }})</span>
      <div class="names">
        <MathText class="clipped" :text="name" />
        <span class="hint clipped" :title>{{ title }}</span>
      </div>
      <IconButton
        :icon="ArrowUp"
        :label="`Move ${name} up`"
        :disabled="index === 0"
        @click="swap(index - 1)"
      />
      <IconButton
        :icon="ArrowDown"
        :label="`Move ${name} down`"
        :disabled="index === rows.length - 1"
        @click="swap(index)"
      />
      <IconButton
        :icon="X"
        :label="`Remove ${name}`"
        @click="panels = panels.filter((_, i) => i !== index)"
      />
    </li>
  </ol>
  <select
    aria-label="Add a panel"
    :disabled="panels.length >= MOST_PANELS || groups.every(({ offers }) => offers.length === 0)"
    @change="add"
  >
    <option value="">Add a chart of the project…</option>
    <template v-for="{ id, title, offers } in groups" :key="id">
      <optgroup v-if="offers.length > 0" :label="title">
        <option v-for="offer in offers" :key="offer.panel.chart" :value="choices.indexOf(offer)">
          {{ offer.name }}
        </option>
      </optgroup>
    </template>
  </select>
</template>

<style scoped>
ol {
  overflow-y: auto;
}
li {
  display: flex;
  gap: 0.1rem;
  align-items: center;
  padding-block: 0.15rem;
}
.letter {
  flex: none;
  width: 1.9rem;
}
.names {
  display: grid;
  flex: 1;
}
</style>
