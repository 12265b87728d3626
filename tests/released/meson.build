foreach name : ['config', 'interfaces', 'state']
  test(
    'released-' + name,
    find_program(name + '.sh'),
    env: {'LEDKEYD': ledkeyd.full_path(), 'LEDCTL': ledctl.full_path()},
    depends: [ledkeyd, ledctl],
    protocol: 'tap',
    suite: 'released',
    timeout: 300,
  )
endforeach
