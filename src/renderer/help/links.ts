import { ref } from 'vue'
import { LAW_NAMES, LAWS, type LawName } from '../../engine/laws/laws'
import { view } from '../state/session'

/** The law that Help is to open at. */
export const wantedLaw = ref<LawName>()

export function showLaw(law: LawName): void {
  wantedLaw.value = law
  view.page = 'help'
}

const ANY_NAME = new RegExp(`(${LAW_NAMES.map((law) => LAWS[law].label).join('|')})`)

/** A text in pieces, of which the names of laws have their keys. */
export function splitAtLaws(text: string): { text: string; law?: LawName }[] {
  return text
    .split(ANY_NAME)
    .map((part) => ({ text: part, law: LAW_NAMES.find((law) => LAWS[law].label === part) }))
}
