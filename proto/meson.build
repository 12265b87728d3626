interface_xml = files('org.ledkey1.xml')
install_data(interface_xml, install_dir: get_option('datadir') / 'dbus-1' / 'interfaces')
