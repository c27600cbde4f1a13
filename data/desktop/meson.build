foreach kind, how : {
  'desktop': ['desktop', '.desktop', 'applications'],
  'metainfo.xml': ['xml', '.metainfo.xml', 'metainfo'],
  'mime.xml': ['xml', '.xml', 'mime' / 'packages'],
}
  i18n.merge_file(
    input: configure_file(input: 'separatrix.' + kind + '.in', output: 'separatrix.' + kind, configuration: identity),
    output: application_id + how[1],
    type: how[0],
    po_dir: meson.project_source_root() / 'po',
    install: true,
    install_dir: get_option('datadir') / how[2],
  )
endforeach
