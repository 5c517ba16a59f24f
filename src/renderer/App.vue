<script setup lang="ts">
import { defineAsyncComponent } from 'vue'
import SkipButton from './controls/SkipButton.vue'
import AddTrajectoriesDialog from './dialogs/AddTrajectoriesDialog.vue'
import ClusterDialog from './dialogs/ClusterDialog.vue'
import NewExperimentDialog from './dialogs/NewExperimentDialog.vue'
import TableDialog from './dialogs/TableDialog.vue'
import UnitsDialog from './dialogs/UnitsDialog.vue'
import ExperimentPage from './experiment/ExperimentPage.vue'
import { help } from './help/links'
import NoticeStack from './shell/NoticeStack.vue'
import ProjectBanner from './shell/ProjectBanner.vue'
import SideBar from './shell/SideBar.vue'
import StartPage from './start/StartPage.vue'
import { draft, project, selected, view } from './state/session'

const HelpPage = defineAsyncComponent(() => import('./help/HelpPage.vue'))

const DIALOGS = {
  units: UnitsDialog,
  trajectories: AddTrajectoriesDialog,
  cluster: ClusterDialog,
  table: TableDialog,
  panels: defineAsyncComponent(() => import('./charts/PanelsDialog.vue')),
}
</script>

<template>
  <div class="app">
    <SkipButton v-if="view.page === 'experiment'" />
    <SideBar v-show="view.sidebar || view.page !== 'experiment'" />
    <div class="stretch column">
      <ProjectBanner data-help="window.md#projects-and-files" />
      <main>
        <HelpPage v-if="view.page === 'help'" />
        <!-- These stay as they are under Help, so that closing it goes back to the very same place. -->
        <ExperimentPage
          v-if="(view.page === 'help' ? help.covered : view.page) === 'experiment' && selected && draft"
          v-show="view.page !== 'help'"
          :key="project.id + selected.id"
          :entry="selected"
          :draft
        />
        <StartPage v-else v-show="view.page !== 'help'" data-help="window.md#the-start-page" />
      </main>
      <NoticeStack />
    </div>
    <NewExperimentDialog v-if="view.dialog === 'new'" />
    <component
      :is="DIALOGS[view.dialog]"
      v-else-if="view.dialog && selected && draft"
      :entry="selected.id"
      :draft
    />
  </div>
</template>

<style scoped>
.app {
  display: flex;
  height: 100%;
  border-top: 1px solid var(--border);
}

.column {
  position: relative;
  display: flex;
  flex-direction: column;
}

main {
  flex: 1;
  min-height: 0;
}
</style>
