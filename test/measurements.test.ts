// One suite over the registry: every output gives the same number, and the same warnings.
import { describe, expect, it } from 'vitest'
import { newChart } from '../src/engine/experiment/charts'
import { IN_KEYS, IN_LABELS } from '../src/engine/experiment/words'
import { CASES } from '../src/engine/measure/cases.test-support'
import { underCharts } from '../src/engine/measure/measurement'
import { questionFor, resultWarnings } from '../src/engine/measure/questions'
import { measurementOf, MEASUREMENTS, numbersOf } from '../src/engine/measure/registry'
import { remedied } from '../src/engine/measure/remedy'
import { wordCaution } from '../src/engine/measure/warning'
import { PARAMETER_NAMES, PARAMETERS } from '../src/engine/model/parameters'
import { printMeasured } from '../src/engine/print'
import { buildFigure } from '../src/figure/build'
import { layOut } from '../src/figure/draw/page'
import { resultTables } from '../src/figure/result-tables'
import { tableRows, tableWarnings } from '../src/project/csv'
import { methodsParagraph } from '../src/project/methods-paragraph'
import { TABLES } from '../src/project/tables'
import { recordsOf, workplace } from './support/command'
import { compute } from './support/compute'

function records(result, name, changes) {
  const [header, ...rows] = tableRows(result, name, changes)
  return rows.map((row) => Object.fromEntries(header.map((key, i) => [key, row[i]])))
}

const kindsOf = (cautions) => cautions.map(({ warning }) => warning.kind).sort()
const each = CASES.flatMap((one) => one.numbers.map((number) => ({ ...one, number })))

it('has a case for every number of every measurement', () => {
  for (const measurement of MEASUREMENTS) {
    const covered = each.filter(
      ({ number, chart }) => measurementOf(number, chart?.quantities?.[0]) === measurement,
    )
    expect(new Set(covered.map(({ number }) => number))).toEqual(new Set(numbersOf(measurement)))
  }
})

describe.each(each)('$number', ({ number, input, chart: settings, warns }) => {
  const chart = newChart({ view: 'summary', summary: number, against: 'spins', ...settings })
  const { measurement, name, title } = questionFor(number, chart)
  const result = compute({ ...input, charts: [chart] })
  const row = records(result, 'results').find((one) => one.name === name)
  const kinds = kindsOf(resultWarnings(result, IN_KEYS))
  const printed = printMeasured(row.value, row.sem)

  it('is the same in the results, its tables, its chart and the report', () => {
    expect(row.value).not.toBeNaN()
    const brief = Object.entries(measurement.tables).filter(([, table]) => table.brief || table.eachQuantity)
    // A delay is an escape time less a constant, and has no table of its own.
    for (const [table, { eachQuantity }] of number === 'delay' ? [] : brief) {
      const own = records(result, table, eachQuantity ? { quantities: chart.quantities } : {})
      expect(own.flatMap(Object.values), table).toContain(row.value)
    }
    const figure = buildFigure(chart, result)
    expect(figure.marks.find((mark) => mark.name.key === row.method).y[0]).toBe(row.value)
    if (row.sem === undefined) return
    expect(figure.tables[0].rows.join()).toContain(printed)
    expect(
      resultTables(result, IN_LABELS, 8)[0]
        .rows.find(([label]) => label === title)
        .join(),
    ).toContain(printed)
  })

  it('has each warning once in all of them, with keys or with labels', () => {
    if (warns) expect(kinds).toContain(warns)
    for (const [table, { eachQuantity }] of Object.entries({ ...measurement.tables, results: {} })) {
      const own = tableWarnings(result, table, eachQuantity ? { quantities: chart.quantities } : {})
      expect(kinds, table).toEqual(expect.arrayContaining(kindsOf(own)))
      if (warns) expect(kindsOf(own), table).toContain(warns)
    }
    // The flux sees no single stays.
    const isDrawn = (view) => view !== 'residence' || input.switching.method !== 'flux'
    for (const view of ['summary', ...(measurement.numbers[number].views ?? [])].filter(isDrawn)) {
      const figure = buildFigure({ ...chart, view }, result)
      const [{ warnings }, { caption }] = [figure, layOut(figure)]
      expect(kindsOf(warnings), view).toEqual(kindsOf(buildFigure(chart, result).warnings))
      if (warns) expect(kindsOf(warnings), view).toContain(warns)
      for (const caution of warnings.filter(({ warning }) => !warning.ofLaw)) {
        const text = wordCaution(caution, IN_LABELS)
        expect(caption).toContain(caution.warning.cause)
        for (const name of PARAMETER_NAMES) expect(text).not.toContain(PARAMETERS[name].key)
      }
    }
  })

  if (!warns) return
  it('loses its warning if the remedy is applied, at worst a few times', () => {
    let [now, left] = [result, 5]
    for (
      let caution;
      (caution = resultWarnings(now, IN_KEYS).find(({ warning }) => warning.kind === warns));
    ) {
      expect(left--).toBeGreaterThan(0)
      now = compute(remedied(now.experiment, caution.warning.remedy, { points: caution.points }))
    }
  })
})

describe('the chart whose settings apply', () => {
  const result = compute(CASES.find(({ numbers }) => numbers.includes('gain')).input)
  const charts = [
    newChart({ view: 'response' }),
    newChart({ view: 'response-phase', fit_from: 10, fit_to: 40 }),
  ]
  const dot = (chart) => buildFigure(chart, result).marks.find(({ name }) => name.key === 'stochastic').y[0]

  it('is the first that shows the number', () => {
    expect(records(underCharts(result, charts), 'response')[0]).toMatchObject({
      gain: dot(charts[0]),
      phase: dot(charts[1]),
    })
    expect(dot(charts[1])).not.toBe(records(result, 'response')[0].phase)
  })

  it('gives a later chart’s number a name of its own', () => {
    const windowed = { ...charts[1], view: 'response' }
    const rows = records(underCharts(result, [charts[0], windowed]), 'results')
    expect(rows.find(({ name }) => name === 'gain_chart_2').value).toBe(dot(windowed))
  })
})

it('prints a number and its warning alike from every command, and only once from each', async () => {
  const { write, glauber } = workplace()
  const { input } = CASES.find(({ warns }) => warns === 'unsettled-spectrum')
  write('e.toml', { ...input, charts: [{ view: 'spectrum' }] })
  const run = await glauber('run', 'e.toml', '-o', 'p.glauber', '--table', 'results', '--plot', 'e.svg')
  const { value, sem, note } = recordsOf(run.stdout).find(({ name }) => name === 'quality')
  const [info, json, ...exported] = await Promise.all([
    glauber('info', 'p.glauber'),
    glauber('info', 'p.glauber', '--json'),
    ...[['--svg'], ['--table', 'spectrum'], ['--table', 'peaks']].map((what) =>
      glauber('export', 'p.glauber', '-q', ...what),
    ),
  ])
  for (const text of [run.stderr, info.stdout])
    expect(text).toContain(printMeasured(Number(value), Number(sem)))
  expect(JSON.parse(json.stdout).experiments[0].tables.peaks[0].quality).toBe(Number(value))
  expect(note).toContain('unlikely to have settled')
  for (const text of [run.stderr, info.stdout, ...exported.map(({ stderr }) => stderr)])
    expect(text.split('unlikely to have settled')).toHaveLength(2)
})

it('says that a spectrum needs the simulation, and gives no empty rows for it', () => {
  const { input } = CASES.find(({ warns }) => warns === 'unsettled-spectrum')
  const result = compute({ ...input, methods: ['macroscopic'] })
  expect(resultWarnings(result, IN_KEYS).map((one) => wordCaution(one, IN_KEYS))).toEqual([
    expect.stringMatching(/Quality factor.*Add stochastic to the methods/),
  ])
  expect(resultTables(result, IN_KEYS, 8)[0].rows.map(([label]) => label)).toEqual(['Final x', 'Final C₁'])
})

it('keeps every published column in its place', () => {
  const published = {
    series:
      'method,t,x,v,c1,c2,amplitude,x_sem,v_sem,c1_sem,c2_sem,amplitude_sem,x_sd,c1_sd,offset_sem,reached,energy,work,heat,energy_sem,work_sem,heat_sem,work_sd,v_sd,x_sd_sem,v_sd_sem,c1_sd_sem,n_var_x,n_var_x_sem,binder,binder_sem,walls,walls_sem',
    trajectories: 'trajectory,t,x,v,c1,c2',
    snapshots: 'trajectory,t,x,v,c1,work',
    profile: 'method,t,n,c,c_sem',
    distances: 'method,reference,quantity,largest,at_t,rms,largest_in_sem,rms_in_sem',
    fits: 'method,quantity,law,from,to,rate,rate_sem,predicted_rate,prefactor,baseline,predicted_by,note',
    summary: 'method,quantity,final,final_sem,mean,mean_sem,exact,exact_in_well',
    escapes: 'trajectory,t,well,force',
    'escape-medians': 'method,median,low,high,positive,negative,not_escaped,force,force_sem',
    histogram: 't,x_from,x_to,density,density_sem,equilibrium',
    entropy: 't,coarse_grained_entropy,sampling_floor',
    'free-energy': 't,mean_work,jarzynski,jarzynski_sem,exact',
    response: 'method,gain,gain_sem,phase,phase_sem,predicted_gain,predicted_phase',
    loops: 'method,from,to,area,area_sem',
    spectrum: 'method,omega,density,density_sem',
    autocorrelation: 'method,lag,autocorrelation,autocorrelation_sem',
    peaks: 'frequency,frequency_sem,quality,quality_sem,predicted_frequency,predicted_quality,note',
    switching:
      'switches,time,rate,rate_sem,predicted_rate,rate_upper_bound,under_way,ln_rate_positive,ln_rate_positive_sem,predicted_ln_rate_positive,ln_rate_negative,ln_rate_negative_sem,predicted_ln_rate_negative,transmission,transmission_sem',
    residence: 't_from,t_to,count,density,density_sem,survival,survival_sem',
    'well-residence': 'well,t_from,t_to,count,density,density_sem,survival,survival_sem',
    'closed-forms': 'form,quantity,t,value',
    results: 'method,name,value,sem,predicted,note',
    trends: 'method,name,against,law,slope,slope_sem,prefactor,chi_squared',
  }
  expect(Object.keys(TABLES).sort()).toEqual(Object.keys(published).sort())
  for (const [name, columns] of Object.entries(published))
    expect(TABLES[name].header.slice(0, columns.split(',').length).join()).toBe(columns)
})

it('marks a number from a kernel with a known bias wherever it shows', () => {
  const { experiment, points } = compute({
    model: { theta: 2, delta: 0.5 },
    time: { end: 40 },
    stochastic: { spins: 1000, trajectories: 16, seed: 1, algorithm: 'split' },
    escape: { threshold: 0.08 },
  })
  points[0].series[0].provenance.kernel = 'split/1'
  const result = { experiment, points, state: 'complete', provenance: { versions: ['0.2.0'] } }
  expect(kindsOf(resultWarnings(result, IN_KEYS))).toEqual(['known-bias'])
  for (const table of ['series', 'escapes', 'results'])
    expect(kindsOf(tableWarnings(result, table, {})), table).toEqual(['known-bias'])
  for (const view of ['time', 'escape'])
    expect(kindsOf(buildFigure(newChart({ view }), result).warnings), view).toEqual(['known-bias'])
  expect(buildFigure(newChart({ view: 'escape' }), result).tables[0].rows[0][1]).toMatch(/doubtful/)
  for (const [, simulated, theory] of resultTables(result, IN_LABELS, 8)[0].rows)
    expect([simulated, theory].map((cell) => cell.includes('doubtful'))).toEqual([true, false])
  expect(records(result, 'results')[0].note).toMatch(/^An earlier revision of split.*Run it again\.$/)
  expect(methodsParagraph(result)).toContain('An earlier revision of split')
})
