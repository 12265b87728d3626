family_sources += files(
  'chip.c',
  'commands.c',
  'display.c',
  'keys.c',
  'matrix.c',
  'threewire.c',
  'twowire.c',
  'variants.c',
)
