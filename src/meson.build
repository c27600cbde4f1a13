foreach folder : [
  'base', 'numerics', 'expression', 'language', 'formats', 'dynamics', 'analysis', 'document', 'portrait', 'plot',
  'cli', 'app',
]
  subdir(folder)
endforeach

source_include = include_directories('.')

# The kernels are compiled once for each instruction set; expression/simd.c chooses among them when the program runs.
instruction_sets = {'baseline': []}
kernel_arguments = ['-ffp-contract=fast', '-fno-trapping-math', '-funroll-loops']
if host_machine.cpu_family() == 'x86_64'
  instruction_sets += {
    'avx2': ['-mavx2', '-mfma'],
    'avx512': ['-mavx512f', '-mavx512dq', '-mavx512vl', '-mfma', '-mprefer-vector-width=512'],
  }
endif
libmvec = cc.find_library('mvec', required: false)
# glibc 2.35 has every function for x86-64, and 2.40 for AArch64.
vector_prefix = host_machine.cpu_family() == 'aarch64' ? '_ZGVnN2v_' : '_ZGVbN2v_'
if libmvec.found() and cc.has_function(vector_prefix + 'cbrt', dependencies: [libmvec, libm])
  core_dependencies += libmvec
  kernel_arguments += '-DSX_HAVE_LIBMVEC'
endif
kernels = []
foreach name, flags : instruction_sets
  kernels += static_library('kernels-' + name,
    'expression/lanes-kernel.c', 'dynamics/stepping/lane-stepper-kernel.c', 'analysis/basins/traps-kernel.c',
    c_args: strict_warnings + kernel_arguments + flags + ['-DSX_KERNEL_SUFFIX=_' + name],
    dependencies: core_dependencies,
  )
endforeach

core = declare_dependency(
  link_with: static_library('core',
    base_sources, numerics_sources, expression_sources, language_sources, formats_sources, dynamics_sources,
    analysis_sources, document_sources, portrait_sources, models_resource[1],
    link_whole: kernels + static_library('models', models_resource, dependencies: core_dependencies),
    include_directories: data_include,
    c_args: strict_warnings,
    dependencies: core_dependencies,
  ),
  include_directories: source_include,
  dependencies: core_dependencies,
)

plot = declare_dependency(
  link_with: static_library('plot', plot_sources, c_args: strict_warnings, dependencies: [core, plot_dependencies]),
  dependencies: [core, plot_dependencies],
)

cli = executable('separatrix-cli', cli_sources,
  c_args: strict_warnings,
  dependencies: [plot, json_dependency],
  install: true,
)

app = declare_dependency(
  link_with: static_library('app', app_sources, ui_resource[1],
    link_whole: static_library('ui', ui_resource, dependencies: core_dependencies),
    include_directories: ui_include,
    c_args: strict_warnings,
    dependencies: [plot, app_dependencies],
  ),
  dependencies: [plot, app_dependencies],
)

gui = executable('separatrix', 'app/main.c', link_depends: compiled_schema, c_args: strict_warnings, dependencies: app, install: true)
