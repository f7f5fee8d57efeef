# Test programs gain nothing from optimisation but a longer build.
quickly = as_one_file + ['optimization=0']
support = static_library('support', 'runner/database.cpp', 'runner/file_functions.cpp', dependencies: sqlite_headers, override_options: quickly)
host = {'include_directories': root, 'dependencies': [sqlite] + runtime, 'override_options': quickly}

runner_sources = files('runner/main.cpp', 'runner/script.cpp')
if system == 'emscripten'
  executable('runner', runner_sources, 'hosts/linked_in.cpp', link_with: [embedded, support], link_args: ['-sNODERAWFS', '-sEXIT_RUNTIME', '-sSINGLE_FILE', '-O1', '-Wl,--wrap=dlopen,--wrap=dlsym,--wrap=dlclose,--wrap=link,--wrap=fcntl'], link_depends: page_link_depends, kwargs: host)
else
  executable('runner', runner_sources, link_with: support, kwargs: host)
endif

if system == 'linux'
  # A cross build has its headers beside CLI11's.
  doctest = meson.is_cross_build() ? cli11 : dependency('doctest')
  executable('unit_tests', decoder_test_sources + extension_test_sources, link_with: embedded, include_directories: root, dependencies: [doctest, sqlite] + runtime, override_options: quickly)
  executable('threads', 'hosts/threads.cpp', link_with: support, kwargs: host)
  executable('out_of_memory', 'hosts/out_of_memory.cpp', link_with: [embedded, support], kwargs: host)
  executable('old_host', 'hosts/old_host.cpp', kwargs: host)
  shared_module('faults', 'hosts/faults.cpp', name_prefix: '', dependencies: runtime)
  shared_module('floor', 'bench/floor.cpp', name_prefix: '', dependencies: sqlite_headers)

  # The page's C++ is compiled here too, so that the linters see it.
  static_library('bridge', page_sources, kwargs: host)
  # Always compiled, so that the linters see it; linked only where libFuzzer is at hand.
  targets = static_library('targets', 'fuzz/targets.cpp', kwargs: host)
  if get_option('fuzzers')
    executable('fuzz', link_whole: targets, link_with: [embedded, support], link_args: '-fsanitize=fuzzer', link_language: 'cpp', kwargs: host)
  endif
endif
