i18n = import('i18n')
po_folder = meson.current_source_dir()

# Besides _() and N_(), these translate an argument of their own accord.
extraction = ['--from-code=UTF-8', '--add-comments=Translators', '--keyword=_', '--keyword=N_']
foreach keyword : ['kw_plural:1,2', 'kw_fail:3', 'kw_fail_null:3', 'kw_warn:2']
  extraction += '--keyword=' + keyword
endforeach

catalogues = i18n.gettext('knotwork', args: extraction)[0]
