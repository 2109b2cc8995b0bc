core_sources += files(
  'study.c',
  'task.c',
)
subdir('faces')
subdir('fields')
subdir('fit')
subdir('offset')
subdir('outline')
subdir('recognise')
subdir('refit')
subdir('simplify')
subdir('steps')
