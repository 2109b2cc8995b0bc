core_sources += files(
  'json-packed.c',
  'json.c',
  'printer.c',
  'scanner.c',
  'text.c',
  'xml-repair.c',
  'xml.c',
)
