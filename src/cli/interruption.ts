import { tell } from './terminal'

/** npm and terminals may pass on one Ctrl-C twice. */
const INSISTENCE_MS = 1500

// Node forgets that nohup ignored this signal. A command that writes to no terminal does not miss one.
if (!process.stderr.isTTY) process.on('SIGHUP', () => undefined)

/** Until the returned function is called, a signal to end only aborts `stopper`. A second Ctrl-C exits. */
export function catchInterruptions(stopper: AbortController): () => void {
  const signals: NodeJS.Signals[] = [
    'SIGINT',
    'SIGTERM',
    ...(process.stderr.isTTY ? ['SIGHUP' as const] : []),
  ]
  let first = Infinity
  const interrupt = (signal: NodeJS.Signals) => {
    if (signal === 'SIGINT' && performance.now() - first > INSISTENCE_MS) process.exit(1)
    if (stopper.signal.aborted) return
    first = performance.now()
    tell(`Stopping on ${signal}.`)
    stopper.abort()
  }
  for (const signal of signals) process.on(signal, interrupt)
  return () => signals.forEach((signal) => process.off(signal, interrupt))
}
