cli_sources = files(
  'analyze.c',
  'basins.c',
  'command.c',
  'list.c',
  'main.c',
  'nullclines.c',
  'output.c',
  'plot.c',
  'run.c',
  'values.c',
)
