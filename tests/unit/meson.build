wirings = declare_dependency(
  link_with: static_library('wirings', 'wirings.c', dependencies: [suite, rig]),
  dependencies: [suite, rig],
)

# The long ones are a suite of their own, so that emulated and instrumented runs can leave them out.
suites = {
  'corners': 'unit',
  'display': 'unit',
  'encoder': 'unit',
  'keys': 'unit',
  'matrix': 'unit',
  'registers': 'unit',
  'spidev': 'unit',
  'text': 'unit',
  'faults': 'endurance',
  'load': 'endurance',
  'stalls': 'endurance',
}

foreach name, suite_name : suites
  test(
    name,
    executable(
      'test-' + name,
      'test-' + name + '.c',
      dependencies: wirings,
      link_args: name == 'spidev' ? ['-Wl,--wrap=ioctl'] : [],
    ),
    env: in_process,
    protocol: 'tap',
    suite: suite_name,
    priority: suite_name == 'endurance' ? 1 : 0,
    timeout: 900,
  )
endforeach
