family_sources += files(
  'contacts.c',
  'dimmer.c',
  'driver.c',
  'family.c',
  'scan.c',
)
subdir('model')
