python = find_program('python3')
support = declare_dependency(
  link_with: static_library('support', 'support/support.c', dependencies: core),
  include_directories: 'support',
  dependencies: core,
)

# Each folder of tests is named after the folder of src/ that it tests.
core_tests = {
  'numerics': ['matrix', 'spectra'],
  'expression': ['evaluators'],
  'language': ['language'],
  'dynamics': ['kinds', 'stepper', 'delays'],
  'analysis': ['field', 'equilibria', 'cycles', 'orbits', 'basins', 'switching', 'survey'],
  'document': ['documents', 'changes'],
  'portrait': ['scene', 'worker'],
}
foreach folder, names : core_tests
  foreach name : names
    test(name, executable('test-' + name, folder / 'test-' + name + '.c', dependencies: support),
      suite: 'core', protocol: 'tap', timeout: 900, env: {'G_TEST_SRCDIR': meson.current_source_dir()},
    )
  endforeach
endforeach

foreach name : ['sweeps', 'annotations', 'raster']
  test(name, executable('test-' + name, 'plot/test-' + name + '.c', dependencies: [support, plot]),
    suite: 'plot', protocol: 'tap', timeout: 900,
  )
endforeach

readers = static_library('readers', 'fuzz/readers.c', 'fuzz/fuzzer.c', dependencies: core)
test('findings', executable('test-findings', 'fuzz/replay.c', link_with: readers, dependencies: core),
  suite: 'core', protocol: 'tap', env: {'G_TEST_SRCDIR': meson.current_source_dir()},
)
if get_option('fuzzing')
  executable('fuzzer', link_whole: readers, link_args: '-fsanitize=fuzzer', dependencies: core)
endif

cli_tests = [
  'maps', 'events', 'chaos', 'chance', 'formulas', 'figures',
  'reference', 'cli', 'switches', 'singular', 'evidence', 'framing', 'bifurcations', 'continuation', 'fit', 'library',
  'fit_search', 'tables',
  'notation', 'xppaut', 'translations',
]
foreach name : cli_tests
  test(name, python, args: ['-B', files('cli/test_' + name + '.py'), cli], depends: translations[0],
    suite: 'cli', protocol: 'tap', timeout: 900,
  )
endforeach

with_display = find_program('support/with-display')
x11 = dependency('gtk4-x11', required: false, disabler: true, include_type: 'system')
driver = declare_dependency(
  link_with: static_library('driver', 'support/driver.c', dependencies: [app, x11]),
  include_directories: 'support',
  dependencies: [app, x11, dependency('x11', required: false, disabler: true)],
)
foreach name : ['window', 'lecture', 'typing', 'kinds-of-model', 'annotating', 'saving', 'desktop', 'monkey']
  test(name, with_display, args: executable('test-' + name, 'app/test-' + name + '.c', dependencies: driver),
    depends: gui, suite: 'window', protocol: 'tap', timeout: 900, is_parallel: false,
  )
endforeach

drag = declare_dependency(sources: 'benchmarks/drag.c', dependencies: driver)
benchmarks = {
  'analysis': [[support, json_dependency], [cli, files('reference/models.json')]],
  'basins': [support, cli],
  'overviews': [support, []],
  'scaling': [[support, plot], []],
  'window': [drag, []],
  'lessons': [drag, []],
}
foreach name, needs : benchmarks
  program = executable('benchmark-' + name, 'benchmarks' / name + '.c', dependencies: needs[0])
  benchmark(name, with_display, args: [program, needs[1]], timeout: 900, verbose: true,
    env: name == 'lessons' ? {'SCREEN': '1920x1080'} : {},
  )
endforeach
foreach name : ['beside-auto', 'hard-pictures']
  benchmark(name, python, args: [files('benchmarks' / name + '.py'), cli], timeout: 900, verbose: true)
endforeach
