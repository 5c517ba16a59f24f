import { COMMANDS, type Command, type CommandInfo } from '../../ipc/commands'

type Keystroke = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'shiftKey' | 'altKey'>

const MAC = globalThis.navigator?.userAgent.includes('Macintosh') ?? false

const bindings = new Map<string | undefined, Command>(
  Object.entries<CommandInfo>(COMMANDS).map(([command, { keys }]) => [
    keys?.toLowerCase(),
    command as Command,
  ]),
)

export function commandFor(stroke: Keystroke, mac = MAC): Command | undefined {
  const [primary, other] = mac ? [stroke.metaKey, stroke.ctrlKey] : [stroke.ctrlKey, stroke.metaKey]
  if (other || stroke.altKey) return undefined
  // On a Greek or Cyrillic layout, and for digits on a French one, the key's place stands in for its letter.
  const placed = /^Digit/.test(stroke.code) || (/^Key/.test(stroke.code) && !/^[ -~]+$/.test(stroke.key))
  const key = placed ? stroke.code.slice(-1) : stroke.key
  const chord = `${primary ? 'cmdorctrl+' : ''}${stroke.shiftKey ? 'shift+' : ''}${key.toLowerCase()}`
  return chord === 'cmdorctrl+y' ? 'redo' : bindings.get(chord)
}

/** A command's shortcut as this system writes it. */
export function shortcutOf(command: Command, mac = MAC): string | undefined {
  const { keys }: CommandInfo = COMMANDS[command]
  return mac ? keys?.replace('CmdOrCtrl+', '⌘').replace('Shift+', '⇧') : keys?.replace('CmdOrCtrl', 'Ctrl')
}

/** The place in a list of `count` that an arrow, Home or End key leads to. */
export function placeAfter(key: string, place: number, count: number): number | undefined {
  const steps: Record<string, number> = { ArrowUp: -1, ArrowLeft: -1, ArrowDown: 1, ArrowRight: 1 }
  if (key in steps) return (place + steps[key] + count) % count
  return key === 'Home' ? 0 : key === 'End' ? count - 1 : undefined
}
