base_sources = files(
  'digest.c',
  'encoding.c',
  'error.c',
  'files.c',
  'mailbox.c',
  'number.c',
  'parallel.c',
  'range.c',
  'shared.c',
  'translations.c',
  'work.c',
)
