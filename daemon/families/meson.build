family_sources = files('list.c')

foreach line : import('fs').read('list.h').split('\n')
  if line.startswith('FAMILY(')
    subdir(line.substring(7, -1))
  endif
endforeach
