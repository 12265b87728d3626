suite = declare_dependency(
  link_with: static_library('suite', 'suite.c', dependencies: [check, common]),
  dependencies: [check, common],
)

rig = declare_dependency(
  link_with: static_library('rig', ['face.c', 'rig.c'], dependencies: core),
  dependencies: core,
)

# Under AddressSanitizer a fork for each test takes longer than most tests do.
in_process = {'CK_FORK': 'no'}

subdir('config')
subdir('models')
subdir('unit')
subdir('bus')
subdir('client')
subdir('released')
subdir('tools')
subdir('bench')
subdir('fuzz')
