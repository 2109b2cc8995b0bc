installed = [cli]
installed += converter
installed += get_option('editor') ? editor : []
names = []
foreach program : installed
  names += program.name()
endforeach

test(
  'library/installed',
  find_program('installed'),
  args: [meson.project_build_root(), get_option('prefix'), names],
  # A program must have the sanitizers of the library that it loads.
  env: {
    'KNOTWORK_CC': ' '.join(cc.cmd_array()) + (
      get_option('b_sanitize') == 'none' ? '' : ' -fsanitize=' + get_option('b_sanitize')
    ),
  },
  protocol: 'tap',
  depends: [installed, libknotwork, desktop_data],
  suite: 'core',
  timeout: 120,
)

foreach name : ['operations', 'preconditions']
  test(
    'library/' + name,
    executable(name, name + '.c', dependencies: test_support),
    protocol: 'tap',
    env: test_environment,
    suite: 'core',
  )
endforeach
