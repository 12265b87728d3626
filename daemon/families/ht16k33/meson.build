family_sources += files(
  'commands.c',
  'driver.c',
  'family.c',
)
subdir('model')
