family_sources += files(
  'driver.c',
  'registers.c',
  'slip.c',
)
subdir('model')
