family_sources += files(
  'driver.c',
  'family.c',
  'link.c',
  'registers.c',
  'slip.c',
)
subdir('model')
