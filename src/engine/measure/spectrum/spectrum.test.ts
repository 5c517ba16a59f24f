import { describe, expect, it } from 'vitest'
import { ensembleBytes } from '../../ensemble/bytes'
import { spectralDensity } from '../../equilibrium/fluctuations'
import { restPosition } from '../../equilibrium/rest'
import { checkExperiment, parseExperiment } from '../../experiment/parse'
import { expandPoints } from '../../experiment/point'
import { Driver } from '../../stochastic/driver'
import { simulate } from '../../stochastic/simulate'
import { Simulation } from '../../stochastic/simulation'
import { openKernel } from '../../stochastic/wasm'
import { ask } from '../asking.test-support'
import { expectHonestErrors } from '../statistics/seeds.test-support'
import { predictedAutocorrelation, predictedDensity, predictedPeak, restOf } from './closed-form'
import { autocorrelationOf, resonanceOf, spectrumOf } from './spectrum'

const inputOf = ({ theta = 1.5, delta = 0.3, end = 2048, spectrum, stochastic, ...rest }) => ({
  model: { theta, delta },
  initial: { equilibrium: 'positive' },
  time: { end, samples: 3 },
  stochastic: { seed: 1, spins: 1e8, trajectories: 16, ...stochastic },
  spectrum: { from: 0, ...spectrum },
  ...rest,
})
const pointOf = (changes) => expandPoints(parseExperiment(inputOf(changes)))[0]
const integral = ({ omega, density }) => omega[1] * (density.reduce((a, b) => a + b) - density[0] / 2)
const varianceOf = ({ theta, spins, x }) => (theta * theta) / (spins * (theta - 1 + x * x))

const doubtsOn = (point, series) => ask('quality', point, series).found.warnings.filter(({ ofLaw }) => !ofLaw)
const warningsOf = (changes) => ask('quality', pointOf(changes), simulate(pointOf(changes))).warnings

describe('the closed form', () => {
  it('is that of test/reference/modes.py', () => {
    const expected = { 0.05: 6.826481773494252e-4, 1: 4.409800413267224e-4, 2.5: 3.478789482925019e-8 }
    for (const [omega, density] of Object.entries(expected))
      expect(spectralDensity(0.8, 0.3, restPosition(0.8), 1e4, +omega) / density).toBeCloseTo(1, 9)
  })

  it.each([0.7, 0.95, 1.5])('has an autocorrelation that starts at the variance, at θ = %d', (theta) => {
    const rest = restOf(pointOf({ theta }))
    expect(predictedAutocorrelation(rest, 2, 5)[0] / varianceOf(rest)).toBeCloseTo(1, 4)
  })

  it.each([0.01, 0.3, 5])('has the quality factor of the linear equations’ pole, at δ = %d', (delta) => {
    // (s² + 1)(s + 2δ) = 2δ/θ has one real root, and the sum and product of all three give the others.
    let root = 0
    for (let i = 0; i < 200; i++)
      root -=
        ((root * root + 1) * (root + 2 * delta) - (2 * delta) / 1.5) /
        (3 * root * root + 4 * delta * root + 1)
    const quality = Math.sqrt((2 * delta * (1 / 1.5 - 1)) / root) / (2 * delta + root)
    const rest = restOf(pointOf({ delta }))
    const peak = predictedPeak(rest)
    expect(peak.quality / quality).toBeCloseTo(1, 6)
    for (const side of [0.9999, 1.0001])
      expect(predictedDensity(rest, side * peak.frequency)).toBeLessThan(
        predictedDensity(rest, peak.frequency),
      )
  })

  it.each([
    [1.1, 1],
    [1, 5],
  ])('has no peak at θ = %d and δ = %d, where the oscillator is overdamped', (theta, delta) => {
    expect(predictedPeak(restOf(pointOf({ theta, delta })))).toEqual({ frequency: NaN, quality: NaN })
  })
})

describe('a simulated spectrum', () => {
  it.each([
    ['exact', 1500, 1.5, 8, 1500],
    ['split', 4000, 1.5, 16, 1500],
    ['multispin', 4000, 1.5, 96, 800],
    ['modes', 1e6, 0.8, 32, 4000],
    ['modes', 1e15, 0.9, 32, 4000],
  ])(
    'follows the closed form under %s with %d spins at θ = %d',
    (algorithm, spins, theta, trajectories, end) => {
      const point = pointOf({ theta, end, stochastic: { algorithm, spins, trajectories } })
      const series = simulate(point)
      const { ensemble } = series
      const [spectrum, rest] = [spectrumOf(ensemble.spectrum), restOf(point)]
      const { omega, density, segments } = spectrum
      for (const [low, high] of [
        [0.02, 0.4],
        [0.4, 0.8],
        [0.8, 1.2],
        [1.2, 2],
        [2, 3],
      ]) {
        const ratios = [...omega.keys()]
          .filter((bin) => omega[bin] > low && omega[bin] <= high)
          .map((bin) => density[bin] / predictedDensity(rest, omega[bin]))
        // Under Hann's window, neighbouring bins and segments together count as 2.1 times fewer.
        const error = Math.sqrt(2.1 / (segments * ratios.length))
        expect(Math.abs(ratios.reduce((a, b) => a + b) / ratios.length - 1)).toBeLessThan(4 * error)
      }
      const { value, sem } = autocorrelationOf(ensemble.spectrum)
      expect(Math.abs(value[0] - varianceOf(rest))).toBeLessThan(4 * sem[0])
      expect(integral(spectrum) / value[0]).toBeCloseTo(1, 2)
      expect(doubtsOn(point, series)).toEqual([])
    },
  )

  it.each([
    ['many trajectories', 16, 800],
    ['one', 1, 9000],
  ])('has error bars that match the scatter between seeds, from %s', (_, trajectories, end) => {
    const kernel = openKernel('modes')
    const pointAt = (seed) => pointOf({ delta: 0.2, end, stochastic: { seed, trajectories } })
    const runs = Array.from({ length: 100 }, (_, seed) => simulate(pointAt(seed), kernel))
    const totals = runs.map(({ ensemble }) => ensemble.spectrum)
    const rest = restOf(pointAt(0))
    const spectra = totals.map(spectrumOf)
    for (const bin of [0, 1, 20, Math.round(1 / spectra[0].omega[1])]) {
      const truth = predictedDensity(rest, spectra[0].omega[bin])
      expectHonestErrors(
        spectra.map(({ density, sem }) => [density[bin], sem[bin]]),
        `bin ${bin}`,
        truth,
      )
    }
    const correlations = totals.map(autocorrelationOf)
    const predicted = predictedAutocorrelation(rest, totals[0].interval, 100)
    for (const lag of [0, 13, 99])
      expectHonestErrors(
        correlations.map(({ value, sem }) => [value[lag], sem[lag]]),
        `lag ${lag}`,
        predicted[lag],
      )
    const peaks = totals.map((one) => resonanceOf(one))
    for (const name of ['frequency', 'quality'])
      expectHonestErrors(
        peaks.map((peak) => [peak[name].value, peak[name].error]),
        name,
        predictedPeak(rest)[name],
      )
    expect(runs.flatMap((series) => doubtsOn(pointAt(1), series))).toEqual([])
  })

  it('integrates to the variance, also when most of that is in rare switches', () => {
    const stochastic = { spins: 80, trajectories: 1, keep: 1 }
    const time = { end: 2e5, samples: 20_001 }
    const point = pointOf({ theta: 0.8, delta: 1, time, stochastic, spectrum: { segment: 64 } })
    const series = simulate(point)
    const { ensemble } = series
    const x = ensemble.kept.x.data
    const variance =
      x.reduce((sum, one) => sum + one * one, 0) / x.length - (x.reduce((a, b) => a + b) / x.length) ** 2
    expect(integral(spectrumOf(ensemble.spectrum)) / variance).toBeCloseTo(1, 1)
    expect(ask('quality', point, series).warnings).toContainEqual(
      expect.stringContaining('too slow for a segment'),
    )
  })

  it('shows while one long trajectory is under way, and does not go back while that is computed again', () => {
    const point = pointOf({ end: 2e5, stochastic: { trajectories: 1 } })
    const segmentsAfter = (simulation, rounds) => {
      const assignment = simulation.assign(1)
      const driver = new Driver(openKernel('modes'), assignment)
      while (rounds-- > 0 && !driver.work());
      simulation.receive(assignment, driver.report())
      return spectrumOf(simulation.series().ensemble.spectrum)?.segments
    }
    const first = new Simulation(point)
    const segments = segmentsAfter(first, 10)
    expect([segments > 10, first.series().state]).toEqual([true, 'partial'])
    const resumed = new Simulation(point, first.series().ensemble)
    expect(segmentsAfter(resumed, 2)).toBe(segments)
    segmentsAfter(resumed, Infinity)
    expect(resumed.series()).toEqual(simulate(point))
  })

  it('takes no more memory for a longer run', () => {
    const bytes = (end) => ensembleBytes(pointOf({ end, switching: { threshold: 0.5 } }))
    expect(bytes(1e11)).toBe(bytes(1e4))
  })
})

describe('warnings', () => {
  const ramp = [
    [0, 2],
    [500, 1.5],
  ]
  it.each([
    [
      'a swing that has not died',
      { delta: 0.1, initial: { x0: 0.1 }, spectrum: { segment: 256 } },
      /had not settled.*Set spectrum.from to \d+/,
    ],
    [
      'the same in one short run',
      { initial: { x0: 0.1 }, end: 512, stochastic: { trajectories: 1 } },
      /unlikely to have settled/,
    ],
    [
      'a slow fall into a well',
      { theta: 0.99, initial: {}, end: 6000, spectrum: { from: 900, segment: 256 } },
      /settled.*Set spectrum.from to 3000/,
    ],
    ['a ramp', { theta: ramp }, /θ or the force changes/],
    ['a long interval', { spectrum: { interval: 4 } }, /too seldom to resolve the resonance/],
    ['a cold, sharp resonance', { theta: 0.5, delta: 0.1 }, /too short to resolve.*spectrum.segment to 9e4/],
  ])('are given for %s', (_, changes, words) => {
    expect(warningsOf(changes)).toContainEqual(expect.stringMatching(words))
  })

  it('end once the advice is taken', () => {
    const from = Number(/spectrum.from to (\d+)/.exec(warningsOf({ initial: { x0: 0.1 } })[0])[1])
    expect(warningsOf({ initial: { x0: 0.1 }, spectrum: { from } })).toEqual([])
    expect(warningsOf({ theta: ramp, spectrum: { from: 600 } })).toEqual([])
  })

  it('withhold what the record cannot show', () => {
    const resonance = (changes) => resonanceOf(simulate(pointOf(changes)).ensemble.spectrum)
    expect(resonance({ spectrum: { interval: 4 } })).toMatchObject({
      frequency: { value: NaN },
      quality: { value: NaN },
    })
    expect(resonance({ theta: 1.1, delta: 1 }).reason).toMatch(/overdamped/)
    const sharp = resonance({ theta: 0.5, delta: 0.1 })
    expect([Math.abs(sharp.frequency.value - 1) < 0.003, sharp.quality.value]).toEqual([true, NaN])
  })

  it.each([
    [{ spectrum: { from: 2040 } }, 'spectrum.from', /Start the spectrum earlier/],
    [{ spectrum: { from: 3000 } }, 'spectrum.from', /the run ends at 2048/],
    [{ spectrum: { segment: 1500 } }, 'spectrum.from', /segments take 2250/],
    [{ end: 1e7, spectrum: { segment: 1e6 } }, 'spectrum.segment', /raise spectrum.interval/],
    [{ spectrum: { from: undefined, segment: 100 } }, 'spectrum.from', /is missing/],
    [{ model: { theta: 1, delta: 1, clamped: true } }, 'spectrum.from', /holds the oscillator still/],
  ])('become refusals where nothing could be gathered: %j', (changes, key, words) => {
    expect(checkExperiment(inputOf(changes)).problems).toMatchObject([
      { key, message: expect.stringMatching(words) },
    ])
  })
})
