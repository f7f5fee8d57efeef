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
platform = system == 'windows' ? 'windows' : 'posix'
root = include_directories('.')

add_project_arguments(
  '-D_FILE_OFFSET_BITS=64',
  '-DLEGACY_VERSION="@0@"'.format(meson.project_version()),
  cpp.get_supported_arguments('-Wshadow', '-Wconversion', '-Wno-sign-conversion', '-Wno-missing-field-initializers', '-Wno-subobject-linkage'),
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

# The extension calls SQLite through its host, so it needs the headers alone.
sqlite_source = get_option('sqlite_source')
if sqlite_source == ''
  sqlite = dependency('sqlite3', version: '>=3.37')
else
  sqlite = declare_dependency(
    compile_args: ['-isystem', sqlite_source],
    link_args: [sqlite_source / 'sqlite3.o'],
  )
endif
sqlite_headers = sqlite.partial_dependency(compile_args: true, includes: true)
threads = dependency('threads')
# Windows has no zlib of its own.
runtime = [threads, system == 'windows' ? cpp.find_library('z', static: true) : dependency('zlib')]
if system != 'windows'
  runtime += [dependency('iconv'), cpp.find_library('dl', required: false)]
endif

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

# Meson puts a library beside the file that declares it, and users load build/legacy.
if system == 'windows'
  exports = {'vs_module_defs': 'ext/extension/legacy.def'}
elif system == 'darwin'
  exports = {'name_suffix': 'dylib'}
else
  exports = {
    'link_args': ['-Wl,--version-script=' + meson.current_source_dir() / 'ext/extension/legacy.map'],
    'link_depends': 'ext/extension/legacy.map',
  }
endif

for_python = get_option('python')
if for_python
  python = import('python').find_installation(pure: false)
  python.install_sources('ext/frontends/python/sqlite_legacy/__init__.py', 'ext/frontends/python/sqlite_legacy/frames.py', 'ext/frontends/python/sqlite_legacy/py.typed', subdir: 'sqlite_legacy')
  library_folder = python.get_install_dir(subdir: 'sqlite_legacy')
else
  library_folder = get_option(system == 'windows' ? 'bindir' : 'libdir')
endif

shared_module(
  'legacy',
  objects: objects,
  name_prefix: '',
  dependencies: runtime,
  link_language: 'cpp',
  install: true,
  install_dir: library_folder,
  kwargs: exports,
)

if not for_python
  embedded = static_library(
    'sqlite_legacy',
    objects: objects,
    install: true,
  )
  install_headers('ext/extension/sqlite_legacy.h')
  if get_option('cli11_folder') == ''
    cli11 = dependency('CLI11', required: get_option('command'))
  else
    cli11 = declare_dependency(compile_args: ['-isystem', get_option('cli11_folder')])
  endif
  if cli11.found()
    subdir('ext/frontends/command')
    # CLI11 takes far longer to optimise than it ever runs.
    command_line = static_library(
      'command_line',
      command_main,
      include_directories: root,
      dependencies: [cli11, sqlite_headers],
      build_by_default: false,
      override_options: ['optimization=0'],
    )
    executable(
      'sqlite-legacy',
      command_sources,
      include_directories: root,
      link_whole: command_line,
      link_with: embedded,
      dependencies: [sqlite] + runtime,
      install: true,
      override_options: as_one_file,
    )
  endif
  if get_option('tests')
    subdir('sql-tests')
  endif
endif
