export interface CommandInfo {
  label: string
  /** In the notation of Electron's accelerators. */
  keys?: string
}

/** All that a menu item or a shortcut can do. The menus, the key bindings and their list in the manual are made from this table. */
export const COMMANDS = {
  newProject: { label: 'New Project', keys: 'CmdOrCtrl+Shift+N' },
  newExperiment: { label: 'New Experiment', keys: 'CmdOrCtrl+N' },
  open: { label: 'Open…', keys: 'CmdOrCtrl+O' },
  save: { label: 'Save', keys: 'CmdOrCtrl+S' },
  saveAs: { label: 'Save As…', keys: 'CmdOrCtrl+Shift+S' },
  exportCsv: { label: 'Data as CSV…', keys: 'CmdOrCtrl+E' },
  exportTable: { label: 'Other Tables as CSV…' },
  exportSvg: { label: 'Figure as SVG…' },
  exportPdf: { label: 'Figure as PDF…' },
  exportPng: { label: 'Figure as PNG…' },
  exportPanels: { label: 'Multi-Panel Figure…' },
  exportMethods: { label: 'Methods Paragraph…' },
  exportToml: { label: 'Experiment as TOML…' },
  exportCluster: { label: 'Folder for a Slurm Cluster…' },
  undo: { label: 'Undo', keys: 'CmdOrCtrl+Z' },
  redo: { label: 'Redo', keys: 'CmdOrCtrl+Shift+Z' },
  copyToml: { label: 'Copy as TOML', keys: 'CmdOrCtrl+Shift+C' },
  rename: { label: 'Rename Experiment', keys: 'F2' },
  duplicate: { label: 'Duplicate Experiment', keys: 'CmdOrCtrl+D' },
  remove: { label: 'Delete Experiment' },
  run: { label: 'Run', keys: 'CmdOrCtrl+Enter' },
  stop: { label: 'Stop', keys: 'CmdOrCtrl+.' },
  runAll: { label: 'Run All That Need It', keys: 'CmdOrCtrl+Shift+Enter' },
  addTrajectories: { label: 'Add Trajectories…' },
  togglePause: { label: 'Pause or Resume the Queue', keys: 'CmdOrCtrl+P' },
  showStart: { label: 'Start Page', keys: 'CmdOrCtrl+G' },
  showCharts: { label: 'Charts', keys: 'CmdOrCtrl+1' },
  showChain: { label: 'Chain', keys: 'CmdOrCtrl+2' },
  showReport: { label: 'Report', keys: 'CmdOrCtrl+3' },
  showNotes: { label: 'Notes', keys: 'CmdOrCtrl+4' },
  switchPane: { label: 'Go to the Results, or Back to the Form', keys: 'F6' },
  previous: { label: 'Previous Experiment', keys: 'CmdOrCtrl+PageUp' },
  next: { label: 'Next Experiment', keys: 'CmdOrCtrl+PageDown' },
  toggleSidebar: { label: 'Show or Hide the Sidebar', keys: 'CmdOrCtrl+B' },
  toggleTheme: { label: 'Switch Light and Dark', keys: 'CmdOrCtrl+Shift+L' },
  units: { label: 'Physical Units…', keys: 'CmdOrCtrl+U' },
  showHelp: { label: 'Glauber Lab Help', keys: 'F1' },
  openLog: { label: 'Open the Log' },
} satisfies Record<string, CommandInfo>

export type Command = keyof typeof COMMANDS
