family_sources += files(
  'driver.c',
  'family.c',
  'words.c',
)
subdir('model')
