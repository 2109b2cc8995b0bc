cli = executable(
  'knotwork-cli',
  files('cli/commands.c', 'cli/main.c', 'cli/report.c'),
  dependencies: core,
  install: true,
)

if get_option('editor')
  editor = executable('knotwork', 'main.c', dependencies: ui, install: true)
endif
