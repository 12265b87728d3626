# A library, so that the unit tests can link it. ledctl is started for every change of a display,
# so it loads nothing but libsystemd.
client = declare_dependency(
  link_with: static_library(
    'client',
    [
      'args.c',
      'call.c',
      'canvas.c',
      'cmd-display.c',
      'cmd-identify.c',
      'cmd-keys.c',
      'cmd-leds.c',
      'cmd-notify.c',
      'cmd-on.c',
      'cmd-panel.c',
      'cmd-read.c',
      'cmd-show.c',
      'cmd-sim.c',
      'cmd-status.c',
      'cmd-watch.c',
      'commands.c',
      'digits.c',
      'hand.c',
      'lines.c',
      'listener.c',
      'output.c',
      'picture.c',
      'scene.c',
      'screen.c',
      'state.c',
      'trigger.c',
      'values.c',
      'wiring.c',
    ],
    dependencies: [common, libsystemd],
  ),
  dependencies: [common, libsystemd],
)

ledctl = executable('ledctl', 'main.c', dependencies: client, install: true)

install_data(
  'ledctl.bash',
  rename: 'ledctl',
  install_dir: get_option('datadir') / 'bash-completion' / 'completions',
)
