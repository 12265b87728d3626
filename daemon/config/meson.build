config_sources = files(
  'config.c',
  'conflicts.c',
  'decode.c',
  'lists.c',
  'naming.c',
  'options.c',
  'report.c',
  'scalars.c',
  'suggest.c',
  'syntax.c',
  'wiring.c',
  'words.c',
)
