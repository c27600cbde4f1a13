ui_resource = gnome.compile_resources('ui-resource', 'ui.gresource.xml', c_name: 'sx_ui')
ui_include = include_directories('.')
