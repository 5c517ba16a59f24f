// What a changing force adds to a step of drift.ts. The oscillator's response to it is exact, and is linear in the
// force's slope and in the sine and cosine of the drive's phase, so it is tabulated with the step.
import { cosineAndSine, first, second } from '../elementary'
import { phaseBefore, responseTo } from '../oscillator'
import { get, set, state } from '../state'
import { FORCING } from './groups'

// Parts of the table, each of eight numbers. A response has x at the six stages, and then x and v at the end.
const TO_SLOPE: usize = 0
const TO_COSINE: usize = 64
const TO_SINE: usize = 128
/** The cosine and the sine of the drive's advance up to each stage. */
const ADVANCE_COSINES: usize = 192
const ADVANCE_SINES: usize = 256
export const FORCING_TABLE_BYTES: usize = 320

/** For the part of a step that is being tried: the whole response, and df/dt at each stage. */
export const RESPONSE: usize = FORCING
export const FORCE_RATES: usize = FORCING + 64

function tabulate(part: usize, row: i32, response: v128): void {
  set(part, row, row == 7 ? second(response) : first(response))
}

/** Rows 6 and 7 both lie at the end of the step. */
export function tabulateForcing(table: usize, row: i32, span: f64): void {
  const s = state()
  tabulate(table + TO_SLOPE, row, responseTo(span, 1, 0, 0))
  tabulate(table + TO_COSINE, row, responseTo(span, 0, s.drive, 0))
  tabulate(table + TO_SINE, row, responseTo(span, 0, s.drive, Math.PI / 2))
  set(table + ADVANCE_COSINES, row, Math.cos(s.frequency * span))
  set(table + ADVANCE_SINES, row, Math.sin(s.frequency * span))
}

export function prepareForcing(table: usize, timeLeft: f64): void {
  const s = state()
  const phase = cosineAndSine(s.drive == 0 ? 0 : phaseBefore(timeLeft))
  const cosine = first(phase)
  const sine = second(phase)
  for (let row = 0; row < 8; row++) {
    const driven = cosine * get(table + TO_COSINE, row) + sine * get(table + TO_SINE, row)
    const advanced = cosine * get(table + ADVANCE_COSINES, row) - sine * get(table + ADVANCE_SINES, row)
    set(RESPONSE, row, s.forceSlope * get(table + TO_SLOPE, row) + driven)
    set(FORCE_RATES, row, s.forceSlope + s.drive * s.frequency * advanced)
  }
}
