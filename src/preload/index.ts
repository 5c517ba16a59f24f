import { contextBridge, ipcRenderer, webUtils } from 'electron'
import type { Bridge } from '../ipc/contract'

const bridge: Bridge = {
  request: (name, argument) => ipcRenderer.invoke('request', name, argument),
  on(name, listener) {
    ipcRenderer.on(`event:${name}`, (_event, value) => listener(value))
  },
  // Electron 25 has no webUtils, and keeps the path on the file.
  pathOf: (file) => (webUtils ? webUtils.getPathForFile(file) : (file as File & { path: string }).path),
}

contextBridge.exposeInMainWorld('glauber', bridge)
