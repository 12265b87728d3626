scdoc = find_program('scdoc', required: get_option('man'))
if not scdoc.found()
  subdir_done()
endif

bus_page = custom_target(
  input: ['interfaces.awk', 'org.ledkey1.5.scd', interface_xml],
  output: 'org.ledkey1.5.full.scd',
  command: [find_program('awk'), '-f', '@INPUT@'],
  capture: true,
)

pages = {
  'ledctl.1': 'ledctl.1.scd',
  'ledkeyd.8': 'ledkeyd.8.scd',
  'ledkeyd.conf.5': 'ledkeyd.conf.5.scd',
  'org.ledkey1.5': bus_page,
}

foreach page, source : pages
  custom_target(
    input: source,
    output: page,
    command: scdoc,
    feed: true,
    capture: true,
    install: true,
    install_dir: get_option('mandir') / 'man' + page.split('.')[-1],
  )
endforeach
