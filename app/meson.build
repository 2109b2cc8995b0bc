cli = executable(
  'knotwork-cli',
  files('cli/commands.c', 'cli/main.c', 'cli/report.c'),
  dependencies: core,
  install: true,
)
