scene_sources = files(
  'document.c',
  'explorer.c',
  'finding.c',
  'mailbox.c',
  'portrait.c',
  'scene.c',
  'shading.c',
  'skeleton.c',
  'trails.c',
  'wording.c',
  'worker.c',
)
