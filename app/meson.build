# So that the installed command line finds the library, wherever the prefix is moved to.
library_path = get_option('prefix') / get_option('libdir')
if not get_option('libdir').startswith('/') and not get_option('bindir').startswith('/')
  library_path = '$ORIGIN'
  foreach folder : get_option('bindir').split('/')
    library_path = library_path / '..'
  endforeach
  library_path = library_path / get_option('libdir')
endif

# It links the shared library, so it can do nothing that other programs cannot.
cli = executable(
  'knotwork-cli',
  files(
    'cli/bodies.c',
    'cli/commands.c',
    'cli/main.c',
    'cli/print.c',
    'cli/report.c',
    'cli/request.c',
    'cli/settings.c',
    'cli/study.c',
  ),
  link_with: presentation,
  dependencies: [libknotwork_dep, plots, libm],
  install: true,
  install_rpath: library_path,
)

if get_option('editor')
  editor = executable('knotwork', 'main.c', dependencies: ui, install: true)
endif

# Open CASCADE has no pkg-config file, and its CMake files ask for libraries that are not used here.
cad = get_option('cad')
converter = []
has_occt = false
if add_languages('cpp', native: false, required: cad)
  cpp = meson.get_compiler('cpp')
  occt_headers = '/usr/include/opencascade'
  foreach prefix : ['/usr/local', get_option('prefix')]
    if import('fs').is_dir(prefix / 'include/opencascade')
      occt_headers = prefix / 'include/opencascade'
    endif
  endforeach
  occt = []
  has_occt = cpp.has_header('STEPControl_Reader.hxx', args: '-I' + occt_headers, required: cad)
  foreach name : [
    'TKBRep', 'TKG2d', 'TKG3d', 'TKGeomAlgo', 'TKGeomBase', 'TKIGES', 'TKMath', 'TKSTEP',
    'TKSTEPAttr', 'TKSTEPBase', 'TKShHealing', 'TKTopAlgo', 'TKXSBase', 'TKernel',
  ]
    occt += cpp.find_library(name, required: cad)
    has_occt = has_occt and occt[-1].found()
  endforeach
  if has_occt
    # The core looks for it beside the running program.
    converter = executable(
      'knotwork-converter',
      files(
        'converter/body-shapes.cpp',
        'converter/collect.cpp',
        'converter/from-geometry.cpp',
        'converter/from-shapes.cpp',
        'converter/iges-brep.cpp',
        'converter/iges-style.cpp',
        'converter/iges-subfigures.cpp',
        'converter/iges-transfer.cpp',
        'converter/labels.cpp',
        'converter/losses.cpp',
        'converter/main.c',
        'converter/read.cpp',
        'converter/say.c',
        'converter/to-shapes.cpp',
        'converter/units.cpp',
        'converter/write.cpp',
      ),
      cpp_args: ['-isystem' + occt_headers, '-Wshadow', '-Wconversion', '-Wno-sign-conversion'],
      dependencies: [core, occt],
      # Its time is spent in the libraries, so optimising it would only slow the build.
      override_options: ['cpp_std=c++17', 'optimization=0'],
      install: true,
    )
  endif
endif
