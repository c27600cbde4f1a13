python = find_program('python3')
support = declare_dependency(
  link_with: static_library('support', 'support.c', dependencies: core),
  dependencies: core,
)

foreach name : ['language', 'evaluators', 'equilibria', 'curves', 'basins', 'worker']
  test(name, executable('test-' + name, 'test-' + name + '.c', dependencies: support),
    suite: 'core', protocol: 'tap', timeout: 900,
  )
endforeach

foreach name : ['reference', 'cli']
  test(name, python, args: ['-B', files('test_' + name + '.py'), cli], suite: 'cli', protocol: 'tap', timeout: 600)
endforeach
