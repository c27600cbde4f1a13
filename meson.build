project('separatrix', 'c',
  version: '1.0.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 1.0',
  default_options: ['c_std=gnu11', 'buildtype=release', 'warning_level=2'],
)

application_id = 'io.github.separatrix.Separatrix'

cc = meson.get_compiler('c')
gnome = import('gnome')
i18n = import('i18n')

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DGETTEXT_PACKAGE="@0@"'.format(meson.project_name()),
  '-DSX_VERSION="@0@"'.format(meson.project_version()),
  '-DSX_APPLICATION_ID="@0@"'.format(application_id),
  '-DSX_LOCALE_DIR="@0@"'.format(get_option('prefix') / get_option('localedir')),
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74', '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8', '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  # Interval arithmetic counts on every operation being rounded by itself.
  '-ffp-contract=off', '-fno-math-errno', '-fopenmp-simd',
  '-Wno-unused-parameter', '-Wno-missing-field-initializers',
  language: 'c',
)

strict_warnings = cc.get_supported_arguments(
  '-Wconversion', '-Wdouble-promotion', '-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wold-style-definition',
  '-Wformat=2', '-Wno-format-nonliteral', '-Wundef', '-Wvla', '-Wwrite-strings', '-Wpointer-arith', '-Wredundant-decls',
  '-Wlogical-op', '-Wduplicated-cond', '-Wimplicit-fallthrough',
)

libm = cc.find_library('m')
core_dependencies = [
  libm,
  dependency('threads'),
  dependency('gio-2.0', version: '>= 2.74', include_type: 'system'),
  dependency('gsl', version: '>= 2.7', include_type: 'system'),
  # Version 2 has no file for pkg-config.
  cc.find_library('flint', has_headers: 'flint/fmpz_mpoly_factor.h'),
  cc.find_library('gmp'),
]
plot_dependencies = [dependency('pangocairo', include_type: 'system'), dependency('zlib'), cc.find_library('gif', has_headers: 'gif_lib.h')]
json_dependency = dependency('json-glib-1.0', include_type: 'system')
app_dependencies = [
  dependency('gtk4', version: '>= 4.8', include_type: 'system'),
  dependency('libadwaita-1', version: '>= 1.2', include_type: 'system'),
  dependency('gtksourceview-5', version: '>= 5.4', include_type: 'system'),
]

subdir('data')
subdir('ui')
subdir('src')
subdir('po')
subdir('icons')
if get_option('tests')
  subdir('tests')
endif

manual = get_option('datadir') / 'doc' / meson.project_name()
install_data('README.md', 'COPYING', install_dir: manual)
install_subdir('docs', install_dir: manual)
gnome.post_install(glib_compile_schemas: true, gtk_update_icon_cache: true, update_desktop_database: true,
  update_mime_database: true,
)
