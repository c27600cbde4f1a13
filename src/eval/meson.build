eval_sources = files(
  'enclosure.c',
  'flow.c',
  'interval.c',
  'jet.c',
  'lanes.c',
  'scalar.c',
  'simd.c',
  'system.c',
  'tape.c',
)
