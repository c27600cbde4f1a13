icon_theme = get_option('datadir') / 'icons' / 'hicolor'
install_data('separatrix.svg', install_dir: icon_theme / 'scalable' / 'apps', rename: application_id + '.svg')
install_data('separatrix-symbolic.svg', install_dir: icon_theme / 'symbolic' / 'apps',
  rename: application_id + '-symbolic.svg',
)
