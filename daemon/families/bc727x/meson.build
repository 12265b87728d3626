family_sources += files(
  'driver.c',
  'family.c',
  'registers.c',
  'slip.c',
)
subdir('model')
