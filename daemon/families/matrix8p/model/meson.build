family_sources += files(
  'chip.c',
  'contacts.c',
  'leds.c',
)
