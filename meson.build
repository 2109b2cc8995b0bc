project(
  'knotwork',
  'c',
  version: '0.1.0',
  meson_version: '>= 1.0',
  default_options: ['c_std=c17', 'warning_level=3', 'werror=true', 'buildtype=release'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  cc.get_supported_arguments(
    '-Wshadow',
    '-Wconversion',
    '-Wno-sign-conversion',
    '-Wstrict-prototypes',
    '-Wmissing-prototypes',
    '-Wformat=2',
    '-Wno-format-nonliteral',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
    # Fused multiply-adds would make results differ between processors.
    '-ffp-contract=off',
  ),
  '-D_XOPEN_SOURCE=700',
  '-DKW_VERSION="@0@"'.format(meson.project_version()),
  '-DKW_LOCALE_DIR="@0@"'.format(get_option('prefix') / get_option('localedir')),
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  language: 'c',
)

root = include_directories('.')
libm = cc.find_library('m', required: false)
gio = dependency('gio-2.0', version: '>= 2.74', include_type: 'system')
jansson = dependency('jansson', version: '>= 2.13', include_type: 'system')
muparser = dependency('muparser', version: '>= 2.3', include_type: 'system')

subdir('core')
if meson.is_subproject()
  subdir_done()
endif
subdir('render/plot')
if get_option('editor')
  subdir('resources')
  subdir('render')
  subdir('ui')
endif
subdir('app')
subdir('resources/install')
if get_option('tests')
  subdir('tests')
endif
