family_sources += files(
  'chain.c',
  'registers.c',
)
