family_sources += files(
  'contacts.c',
  'dimmer.c',
  'driver.c',
  'family.c',
)
subdir('model')
