family_sources += files(
  'commands.c',
  'driver.c',
  'family.c',
  'tm1637.c',
)
subdir('model')
