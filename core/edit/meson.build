core_sources += files(
  'study.c',
  'task.c',
)
subdir('fields')
subdir('fit')
subdir('offset')
subdir('recognise')
subdir('simplify')
subdir('steps')
