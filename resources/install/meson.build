install_man('knotwork-cli.1')

# What is made only to be installed.
desktop_data = []
if get_option('editor')
  desktop_data += catalogues
  data = get_option('datadir')
  install_man('knotwork.1')
  foreach suffix, folder : {'desktop': 'applications', 'metainfo.xml': 'metainfo', 'xml': 'mime/packages'}
    desktop_data += i18n.merge_file(
      input: 'org.knotwork.Knotwork.' + suffix,
      output: 'org.knotwork.Knotwork.' + suffix,
      type: suffix == 'desktop' ? 'desktop' : 'xml',
      po_dir: po_folder,
      install: true,
      install_dir: data / folder,
    )
  endforeach
  install_data('../icons/org.knotwork.Knotwork.svg', install_dir: data / 'icons/hicolor/scalable/apps')
  meson.add_install_script('refresh-caches', data)
endif
