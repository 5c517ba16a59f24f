import './jitless'
import './theme.css'
import './controls.css'
import { createApp } from 'vue'
import App from './App.vue'
import { listenForCommands } from './state/commands'
import { followPreview } from './state/preview'
import { followResults } from './state/results'
import { connect } from './state/session'

// Canvases do not redraw when a font arrives.
void Promise.all([connect(), document.fonts.load('1em Inter')]).then(() => {
  followResults()
  followPreview()
  listenForCommands()
  createApp(App).mount('#app')
})
