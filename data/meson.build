models_resource = gnome.compile_resources('models-resource', 'models.gresource.xml',
   c_name: 'sx_models')
data_include = include_directories('.')
