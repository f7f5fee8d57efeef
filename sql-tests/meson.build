# Test programs gain nothing from optimisation but a longer build.
quickly = as_one_file + ['optimization=0']
support = static_library('support', 'runner/database.cpp', 'runner/file_functions.cpp', dependencies: sqlite_headers, override_options: quickly)
host = {'include_directories': root, 'dependencies': [sqlite] + runtime, 'override_options': quickly}

executable('runner', 'runner/main.cpp', 'runner/script.cpp', link_with: support, kwargs: host)

if system == 'linux'
  executable('decoder_tests', decoder_test_sources, link_whole: decoders, include_directories: root, dependencies: [dependency('doctest')] + runtime, override_options: quickly)
  executable('threads', 'hosts/threads.cpp', link_with: support, kwargs: host)
  executable('out_of_memory', 'hosts/out_of_memory.cpp', link_with: [embedded, support], kwargs: host)
  executable('old_host', 'hosts/old_host.cpp', kwargs: host)
  shared_module('faults', 'hosts/faults.cpp', name_prefix: '', dependencies: runtime)
  shared_module('floor', 'bench/floor.cpp', name_prefix: '', dependencies: sqlite_headers)

  # Always compiled, so that the linters see it; linked only where libFuzzer is at hand.
  targets = static_library('targets', 'fuzz/targets.cpp', kwargs: host)
  if get_option('fuzzers')
    executable('fuzz', link_whole: targets, link_with: [embedded, support], link_args: '-fsanitize=fuzzer', link_language: 'cpp', kwargs: host)
  endif
endif
