models_resource = gnome.compile_resources('models-resource', 'models.gresource.xml',
   c_name: 'sx_models')
data_include = include_directories('.')

identity = {'id': application_id, 'path': application_id.replace('.', '/'), 'version': meson.project_version()}
schema = configure_file(input: 'separatrix.gschema.xml.in', output: application_id + '.gschema.xml',
  configuration: identity,
  install_dir: get_option('datadir') / 'glib-2.0' / 'schemas',
)
# The program finds this beside itself when it runs from the build folder.
compiled_schema = custom_target(input: schema, output: 'gschemas.compiled',
  command: [find_program('glib-compile-schemas'), '--strict', meson.current_build_dir()],
  build_by_default: true,
)

subdir('desktop')
install_man('man/separatrix.1', 'man/separatrix-cli.1')
install_data('completion/separatrix-cli', install_dir: get_option('datadir') / 'bash-completion' / 'completions')
install_data('completion/_separatrix-cli', install_dir: get_option('datadir') / 'zsh' / 'site-functions')
