// How time and peak memory grow with the work, and whether memory creeps.
import { CRITICAL, inRepository, loadSource, ours, short, times, updatesIn } from './measure.mjs'

const megabytes = (bytes) => Math.round(bytes / 1e6)

export function benchGrowth() {
  const usual = { ...CRITICAL, trajectories: 10, samples: 2001, algorithm: 'split' }
  const first = ours(usual)
  const row = (name, work, { seconds, bytes } = ours(work)) => ({
    Work: name,
    'Time, s': short(seconds),
    'Time ratio': times(seconds / first.seconds),
    'ns an update': short((1e9 * seconds) / updatesIn(work)),
    'Peak, MB': megabytes(bytes),
    'Extra bits a spin': work.spins >= 1e9 ? short((8 * (bytes - first.bytes)) / work.spins) : '',
  })
  return [
    row('N = 1e6 × 10, t = 1000, 2001 samples', usual, first),
    row('Ten times the spins', { ...usual, spins: 1e7 }),
    row('Ten times the trajectories', { ...usual, trajectories: 100 }),
    row('Ten times the samples', { ...usual, samples: 20_001 }),
    row('Ten times the time', { ...usual, end: 10_000 }),
    row('N = 1e9, t = 5, 11 samples', { ...usual, spins: 1e9, trajectories: 1, end: 5, samples: 11 }),
    row('N = 1e10, t = 5, 11 samples', { ...usual, spins: 1e10, trajectories: 1, end: 5, samples: 11 }),
  ]
}

/** Runs in this process, as the application's queue does in its own. */
export async function benchCreep() {
  const { startRun } = await loadSource('src/runner/run.ts')
  const { parseExperiment } = await loadSource('src/engine/experiment/parse.ts')
  const options = (stochastic, end) => ({
    experiment: parseExperiment({
      model: { theta: 0.98, delta: 0.1 },
      time: { end },
      stochastic: { ...stochastic, algorithm: 'split' },
    }),
    workers: 2,
    workerFile: inRepository('dist/worker.js'),
  })
  const row = (name, sizes) => {
    const quarter = (k) => sizes.slice((k * sizes.length) / 4, ((k + 1) * sizes.length) / 4)
    const peaks = [0, 1, 2, 3].map((k) => megabytes(Math.max(...quarter(k))))
    return {
      Work: name,
      'Peak in each quarter, MB': peaks.join(', '),
      'Last over second': times(peaks[3] / peaks[1]),
    }
  }
  const many = []
  for (let run = 0; run < 100; run++) {
    await startRun(options({ spins: 4e7, trajectories: 1 }, 1)).done
    many.push(process.memoryUsage.rss())
  }
  const long = []
  const onProgress = () => long.push(process.memoryUsage.rss())
  await startRun({ ...options({ spins: 1e5, trajectories: 30_000 }, 200), onProgress }).done
  return [row('100 runs of N = 4e7', many), row('One run of N = 1e5 × 30000', long)]
}
