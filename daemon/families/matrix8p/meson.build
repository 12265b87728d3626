family_sources += files(
  'contacts.c',
  'driver.c',
  'family.c',
)
subdir('model')
