foreach name : ['bc727x', 'circuit', 'matrix8p', 'sk5279', 'tm16xx', 'max7219']
  test(
    'model-' + name,
    executable('test-' + name, 'test-' + name + '.c', dependencies: [suite, core]),
    env: in_process,
    protocol: 'tap',
    suite: 'unit',
    timeout: 300,
  )
endforeach
