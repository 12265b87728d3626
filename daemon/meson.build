subdir('boards')
subdir('config')
subdir('families')

gpiod_backend = libgpiod.version().version_compare('>= 2') ? 'wire/gpiod2.c' : 'wire/gpiod1.c'

core_sources = files(
  'arguments.c',
  'catalog.c',
  'park.c',
  'panel-set.c',
  'server.c',
  'sleep.c',
  'bus/changes.c',
  'bus/display.c',
  'bus/handlers.c',
  'bus/keypad.c',
  'bus/leds.c',
  'bus/log-control.c',
  'bus/manager.c',
  'bus/object.c',
  'bus/owners.c',
  'bus/panel.c',
  'bus/registers.c',
  'bus/simulator.c',
  'bus/stall.c',
  'bus/syncs.c',
  'chip/chip.c',
  'chip/driver.c',
  'chip/mailbox.c',
  'chip/transport.c',
  'chip/worker.c',
  'panel/compose.c',
  'panel/display.c',
  'panel/fold.c',
  'panel/font.c',
  'panel/format.c',
  'panel/glyphs.c',
  'panel/keypad.c',
  'panel/layout.c',
  'panel/names.c',
  'panel/notices.c',
  'panel/record.c',
  'panel/settings.c',
  'panel/snapshot.c',
  'panel/terminal.c',
  'panel/text.c',
  'runtime/alarm.c',
  'runtime/channel.c',
  'runtime/keys.c',
  'runtime/log.c',
  'runtime/panel.c',
  'runtime/state.c',
  'runtime/timer.c',
  'runtime/uinput.c',
  'sim/circuit-faults.c',
  'sim/circuit-lines.c',
  'sim/circuit.c',
  'sim/model-contacts.c',
  'sim/model.c',
  'sim/net.c',
  'wire/bitbang.c',
  'wire/clock.c',
  'wire/gpio.c',
  'wire/node.c',
  'wire/pin.c',
  'wire/port.c',
  'wire/spidev.c',
  'wire/trace.c',
  gpiod_backend,
)

core_dependencies = [common, libevdev, libgpiod, libsystemd, threads]

# All of the daemon but main(), for the tests to link with too.
core = declare_dependency(
  link_with: static_library(
    'core',
    core_sources + config_sources + family_sources + built_in_boards,
    include_directories: include_directories('.'),
    dependencies: core_dependencies,
  ),
  include_directories: include_directories('.'),
  dependencies: core_dependencies,
)

ledkeyd = executable('ledkeyd', 'main.c', dependencies: core, install: true)
