family_sources += files(
  'commands.c',
  'driver.c',
  'family.c',
  'threewire.c',
  'timing.c',
)
subdir('model')
