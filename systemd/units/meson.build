fs = import('fs')
confdir = fs.parent(config_path)
scriptdir = prefix / get_option('libexecdir') / 'ledkey'

install_data('page', 'led', 'night', 'power-key', install_dir: scriptdir, install_mode: 'rwxr-xr-x')
install_data('common.sh', install_dir: scriptdir)

# Each service gets the same dependencies and sandbox, and ends in its [Service] section.
shared = fs.read('common.in').replace('@confdir@', confdir)
shared = shared.replace('@bindir@', prefix / get_option('bindir'))
foreach name : ['page@', 'led@', 'night', 'power-key']
  configure_file(
    input: 'ledkey-' + name + '.service.in',
    output: 'ledkey-' + name + '.service',
    configuration: {'common': shared, 'scriptdir': scriptdir},
    install_dir: 'lib/systemd/system',
  )
endforeach
install_data('ledkey-poweroff.path', 'ledkey-poweroff.service', install_dir: 'lib/systemd/system')

meson.add_install_script('../install-config', files('units.conf'), confdir / 'units.conf')
