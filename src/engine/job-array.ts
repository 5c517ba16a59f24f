/** Slurm's default MaxArraySize allows no more. */
export const USUAL_MOST_TASKS = 1000

/** For a job that is written where its cluster cannot be asked. */
export const TASKS_ADVICE =
  `Unless its MaxArraySize has been raised, a Slurm cluster refuses an array of more than ${USUAL_MOST_TASKS} tasks. ` +
  'Fewer tasks with more CPUs each give the same numbers.'
