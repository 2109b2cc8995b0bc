subdir('po')

# Linked whole, because nothing names the constructor that registers the resources.
resources = declare_dependency(
  link_whole: static_library(
    'knotwork-resources',
    import('gnome').compile_resources('resources', 'resources.xml', c_name: 'kw'),
    dependencies: gio,
    c_args: '-w',
  ),
  sources: catalogues,
)
