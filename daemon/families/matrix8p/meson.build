family_sources += files(
  'contacts.c',
  'driver.c',
)
subdir('model')
