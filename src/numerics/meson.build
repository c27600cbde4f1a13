numerics_sources = files(
  'box.c',
  'characteristic.c',
  'curve-tracer.c',
  'cyclic-system.c',
  'delay-spectrum.c',
  'find-zero.c',
  'geometry.c',
  'leading-eigenvalues.c',
  'matrix.c',
  'periodic.c',
  'radau.c',
  'tableau.c',
)
