// Loaded before the command, to hide the two ways in which Electron differs from Node for it.

// Without this, Commander assumes a packaged application's arguments, and takes the script's path for the first.
process.defaultApp = true

// `glauber slurm` writes this path into its scripts. Electron's own would open a window on each compute node.
if (process.platform !== 'win32') process.execPath = `${__dirname}/as-node`
