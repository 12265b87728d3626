family_sources += files(
  'commands.c',
  'driver.c',
  'threewire.c',
)
subdir('model')
