harness_dependencies = [ui, test_support, dependency('x11', include_type: 'system')]
harness = declare_dependency(
  link_with: static_library(
    'harness',
    files('support/harness.c', 'support/invariants.c', 'support/screen.c'),
    dependencies: harness_dependencies,
  ),
  dependencies: harness_dependencies,
)
with_display = find_program('support/with-display')
drag_source = executable('drag-source', 'support/drag-source.c', dependencies: ui_dependencies)

# Each is a name, and the arguments of with-display.
window_tests = {}
foreach name : [
  'comforts', 'files', 'inspect', 'joins', 'keyboard', 'lessons', 'panels', 'saving', 'simplify',
  'stars', 'tmesh', 'tools', 'units',
]
  window_tests += {name: ['1280x720', executable(name, name + '.c', dependencies: harness)]}
endforeach

# These open many windows and look at no model, so they go without the cost of OpenGL.
drafts = executable('drafts', 'drafts.c', dependencies: harness)
window_tests += {'drafts': ['1280x720', 'GDK_DEBUG=gl-disable', 'GSK_RENDERER=cairo', drafts]}

# GTK would try EGL first and unload its driver, whose static memory then counts as a leak.
random = executable('random', 'random.c', dependencies: harness)
window_tests += {'random': ['1280x720', 'GDK_DEBUG=gl-glx', random]}

portal = executable('portal', 'portal.c', dependencies: harness)
window_tests += {'portal': ['1280x720', 'GDK_DEBUG=portals', 'GTK_USE_PORTAL=1', portal]}

language = executable('language', 'language.c', dependencies: harness)
window_tests += {
  'language': ['1280x720', 'LC_ALL=de_DE.UTF-8', files('support/pseudo-translate'), language, extraction],
}

pixels = executable('pixels', 'pixels.c', dependencies: harness)
setups = {
  'plain': ['1280x720'],
  'gles': ['1280x720', 'GDK_DEBUG=gl-gles'],
  'scaled': ['2560x1440', 'GDK_SCALE=2'],
  'dark-comma': ['1280x720', 'ADW_DEBUG_COLOR_SCHEME=prefer-dark', 'LC_ALL=de_DE.UTF-8'],
  'gl-widgets': ['1280x720', 'GSK_RENDERER=gl'],
  'no-gl': ['1280x720', 'GDK_DEBUG=gl-disable'],
}
foreach platform : ['glx', 'egl']
  foreach version : ['2.1', '3.1', '3.2']
    old = ['1280x720', 'GDK_DEBUG=gl-' + platform, 'MESA_GL_VERSION_OVERRIDE=' + version]
    name = '@0@-@1@'.format(platform, version)
    setups += {'gles-' + name: old}
    # From 3.2 on GTK takes desktop OpenGL for itself, and shares with a context of the other kind.
    if version == '3.2'
      setups += {'gles-gl-widgets-' + name: old + 'GSK_RENDERER=gl'}
    endif
    if version != '3.1'
      setups += {'no-gl-' + name: old + 'MESA_GLES_VERSION_OVERRIDE=2.0'}
    endif
  endforeach
endforeach
foreach setup, arguments : setups
  window_tests += {'pixels-' + setup: arguments + ['KW_TEST_SETUP=' + setup, pixels]}
endforeach

foreach name, arguments : window_tests
  test(
    'ui/' + name,
    with_display,
    args: arguments,
    protocol: 'tap',
    env: test_environment,
    depends: [drag_source, editor],
    suite: name == 'random' ? ['ui', 'random'] : 'ui',
    # It takes longest by far, so it starts first.
    priority: name == 'random' ? 1 : 0,
    timeout: 600,
  )
endforeach

test('ui/props', executable('props', 'props.c', dependencies: ui), protocol: 'tap', suite: 'ui')
