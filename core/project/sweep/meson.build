core_sources += files(
  'norm.c',
  'parts.c',
  'plan.c',
  'qr.c',
  'reweight.c',
  'sweep.c',
  'transfer.c',
)
