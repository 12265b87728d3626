family_sources += files(
  'chip.c',
  'display.c',
  'keys.c',
  'wire.c',
)
