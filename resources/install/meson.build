install_man('knotwork-cli.1')

if get_option('editor')
  data = get_option('datadir')
  install_man('knotwork.1')
  install_data('org.knotwork.Knotwork.desktop', install_dir: data / 'applications')
  install_data('org.knotwork.Knotwork.metainfo.xml', install_dir: data / 'metainfo')
  install_data('org.knotwork.Knotwork.xml', install_dir: data / 'mime/packages')
  install_data('../icons/org.knotwork.Knotwork.svg', install_dir: data / 'icons/hicolor/scalable/apps')
  meson.add_install_script('refresh-caches', data)
endif
