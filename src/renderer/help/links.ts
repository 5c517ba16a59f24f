import { nextTick, shallowReactive } from 'vue'
import { LAW_NAMES, LAWS, type LawName } from '../../engine/laws/laws'
import { view } from '../state/session'
import { INDEX, type Place } from './manual'
import { placeOfLaw } from './places'

export const help = shallowReactive({
  /** The places visited since Help was opened. The last is shown. */
  trail: [INDEX] as Place[],
  /** The page that Help covers. */
  covered: view.page,
})

let opener: HTMLElement | null = null

/** By default at the place that the element in focus names in `data-help`, or else the nearest around it. */
export function openHelp(place?: Place): void {
  if (view.page === 'help') return document.querySelector<HTMLInputElement>('#help-search')?.select()
  // Help closes a dialog, and this one would lose the layout that was made in it.
  if (view.dialog === 'panels') return
  opener = document.activeElement as HTMLElement | null
  help.trail = [place ?? opener?.closest<HTMLElement>('[data-help]')?.dataset.help ?? INDEX]
  help.covered = view.page
  view.dialog = undefined
  view.page = 'help'
}

export async function closeHelp(): Promise<void> {
  view.page = help.covered
  await nextTick()
  opener?.focus()
}

export const showLaw = (law: LawName): void => openHelp(placeOfLaw(law))

const ANY_NAME = new RegExp(`(${LAW_NAMES.map((law) => LAWS[law].label).join('|')})`)

/** A text in pieces, of which the names of laws have their keys. */
export function splitAtLaws(text: string): { text: string; law?: LawName }[] {
  return text
    .split(ANY_NAME)
    .map((part) => ({ text: part, law: LAW_NAMES.find((law) => LAWS[law].label === part) }))
}
