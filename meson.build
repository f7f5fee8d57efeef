project(
  'sqlite-legacy',
  'cpp',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>=0.61',
  # The loader finds a name without "lib" in front only under /usr, not under /usr/local.
  default_options: ['cpp_std=c++20', 'buildtype=release', 'warning_level=2', 'prefix=/usr'],
)

cpp = meson.get_compiler('cpp')
system = host_machine.system()
for_python = get_option('python')
root = include_directories('.')

add_project_arguments(
  '-D_FILE_OFFSET_BITS=64',
  # Fused arithmetic would round otherwise on some processors.
  '-ffp-contract=off',
  '-DLEGACY_VERSION="@0@"'.format(meson.project_version()),
  cpp.get_supported_arguments('-Wshadow', '-Wconversion', '-Wno-sign-conversion', '-Wno-missing-field-initializers', '-Wno-subobject-linkage', '-Wno-missing-designated-field-initializers', '-Wno-character-conversion'),
  language: 'cpp',
)
if host_machine.cpu_family() == 'x86'
  # The x87 unit would round reals twice, and a 32-bit host may not align the stack.
  add_project_arguments('-msse2', '-mfpmath=sse', '-mstackrealign', language: 'cpp')
endif
if system == 'windows'
  add_project_arguments('-DNOMINMAX', '-DWIN32_LEAN_AND_MEAN', language: 'cpp')
  add_project_link_arguments('-static', language: 'cpp')
endif
if not cpp.compiles('#include <charconv>\nvoid f(char* p, double& d) { std::to_chars(p, p, d); }', args: '-std=c++20')
  add_project_arguments('-include', meson.current_source_dir() / 'ext/packaging/wasm/old_library.h', language: 'cpp')
endif

subdir('ext/packaging')

# The sources of a unit are compiled as one file, since the standard headers take longer than most
# sources do. So names must differ between its files, even in unnamed namespaces.
as_one_file = ['unity=on', 'unity_size=1000']
units = {}
subdir('decoders')
subdir('ext/extension')

objects = []
decoders = []
foreach name, sources : units + sqlite_units
  unit = static_library(
    name,
    sources,
    include_directories: root,
    implicit_include_directories: false,
    dependencies: runtime + (name in sqlite_units ? [sqlite_headers] : []),
    gnu_symbol_visibility: 'inlineshidden',
    pic: true,
    build_by_default: false,
    override_options: as_one_file,
  )
  objects += unit.extract_all_objects(recursive: false)
  decoders += name in units ? [unit] : []
endforeach

embedded = static_library('sqlite_legacy', objects: objects, install: not for_python)
subdir('ext/frontends')
front_end = {'include_directories': root, 'link_with': embedded, 'dependencies': [sqlite] + runtime, 'override_options': as_one_file}

if system == 'emscripten'
  executable('engine', common_sources + page_sources, link_args: page_link_args, link_depends: page_link_depends, kwargs: front_end)
else
  if for_python
    python = import('python').find_installation(pure: false)
    python.install_sources(python_sources, subdir: 'sqlite_legacy')
    library_folder = python.get_install_dir(subdir: 'sqlite_legacy')
  else
    library_folder = get_option(system == 'windows' ? 'bindir' : 'libdir')
    install_headers('ext/extension/sqlite_legacy.h')
  endif

  # Meson puts a target beside the file that declares it, and users load build/legacy.
  exports = {
    'windows': {'vs_module_defs': 'ext/extension/legacy.def'},
    'darwin': {},
  }.get(system, {
    'link_args': ['-Wl,--version-script=' + meson.current_source_dir() / 'ext/extension/legacy.map'],
    'link_depends': 'ext/extension/legacy.map',
  })
  build_target(
    'legacy',
    target_type: system == 'darwin' ? 'shared_library' : 'shared_module',
    objects: objects,
    name_prefix: '',
    dependencies: runtime,
    link_language: 'cpp',
    install: true,
    install_dir: library_folder,
    kwargs: exports,
  )

  if cli11.found()
    # CLI11 takes far longer to optimise than it ever runs. As a library it is linked last, so its
    # slow copies of inline functions replace no others.
    command_line = static_library(
      'command_line',
      command_main,
      include_directories: root,
      dependencies: [cli11, sqlite_headers],
      build_by_default: false,
      override_options: ['optimization=0'],
    )
    executable('sqlite-legacy', common_sources + command_sources, link_whole: command_line, install: true, kwargs: front_end)
    if not for_python
      install_man('ext/frontends/command/sqlite-legacy.1')
    endif
  endif
endif

if get_option('tests')
  subdir('sql-tests')
endif
