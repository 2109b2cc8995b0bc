core_sources += files(
  'study.c',
)
subdir('fields')
subdir('fit')
subdir('offset')
subdir('simplify')
subdir('steps')
