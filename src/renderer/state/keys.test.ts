import { expect, it } from 'vitest'
import { COMMANDS } from '../../ipc/commands'
import { commandFor, shortcutOf } from './keys'

const stroke = (key, code, held = {}) => ({
  key,
  code,
  ctrlKey: false,
  metaKey: false,
  shiftKey: false,
  altKey: false,
  ...held,
})

it('gives no two commands one shortcut', () => {
  const keys = Object.keys(COMMANDS).flatMap((command) => shortcutOf(command) ?? [])
  expect(new Set(keys).size).toBe(keys.length)
})

it('takes Command on a Mac and Control elsewhere', () => {
  expect(commandFor(stroke('s', 'KeyS', { metaKey: true }), true)).toBe('save')
  expect(commandFor(stroke('s', 'KeyS', { ctrlKey: true }), true)).toBeUndefined()
  expect(commandFor(stroke('S', 'KeyS', { ctrlKey: true, shiftKey: true }), false)).toBe('saveAs')
  expect(commandFor(stroke('s', 'KeyS'), false)).toBeUndefined()
})

it('works on other layouts, and leaves AltGr to type its characters', () => {
  expect(commandFor(stroke('z', 'KeyY', { ctrlKey: true }), false)).toBe('undo')
  expect(commandFor(stroke('σ', 'KeyS', { ctrlKey: true }), false)).toBe('save')
  expect(commandFor(stroke('é', 'Digit2', { ctrlKey: true }), false)).toBe('showChain')
  expect(commandFor(stroke('€', 'KeyE', { ctrlKey: true, altKey: true }), false)).toBeUndefined()
})
