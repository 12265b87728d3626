family_sources += files(
  'bits.c',
  'commands.c',
  'driver.c',
  'family.c',
  'tm1637.c',
  'tm1638.c',
  'tm1640.c',
)
subdir('model')
