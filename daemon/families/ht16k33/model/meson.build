family_sources += files(
  'chip.c',
  'commands.c',
  'keys.c',
)
