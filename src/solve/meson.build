solve_sources = files(
  'ensemble.c',
  'history.c',
  'parallel.c',
  'path.c',
  'recurrence.c',
  'sampling.c',
  'stepper.c',
  'stop.c',
  'zero.c',
)
