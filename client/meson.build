# A library, so that the unit tests can link it. ledctl is started for every change of a display,
# so it loads nothing but libsystemd.
client = declare_dependency(
  link_with: static_library(
    'client',
    [
      'args.c',
      'call.c',
      'lines.c',
      'listener.c',
      'output.c',
      'state.c',
      'values.c',
      'commands/ask.c',
      'commands/board.c',
      'commands/content.c',
      'commands/display.c',
      'commands/identify.c',
      'commands/interview.c',
      'commands/keys.c',
      'commands/leds.c',
      'commands/notify.c',
      'commands/on.c',
      'commands/orders.c',
      'commands/outputs.c',
      'commands/panel.c',
      'commands/show.c',
      'commands/sim.c',
      'commands/status.c',
      'commands/survey.c',
      'commands/table.c',
      'commands/watch.c',
      'commands/wiring.c',
      'view/canvas.c',
      'view/digits.c',
      'view/face.c',
      'view/panel-view.c',
      'view/picture.c',
      'view/screen.c',
      'view/sim-keyboard.c',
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
