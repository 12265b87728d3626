suite = declare_dependency(
  link_with: static_library('suite', 'suite.c', dependencies: [check, common]),
  dependencies: [check, common],
)

subdir('config')
subdir('unit')
if is_variable('ledkeyd')
  subdir('bus')
  subdir('client')
  subdir('bench')
endif
if get_option('fuzz')
  subdir('fuzz')
endif
