portrait_sources = files(
  'basin-layers.c',
  'field-layers.c',
  'frozen-layers.c',
  'heights.c',
  'orbit-layers.c',
  'orbit-table.c',
  'overview-worker.c',
  'overview.c',
  'portrait-worker.c',
  'portrait.c',
  'scene.c',
  'wording.c',
)
