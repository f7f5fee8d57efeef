# The libraries that a build uses: the system's, or else its own from the folders in the options.
# MinGW takes minutes over SQLite at level 2.
optimization = get_option('optimization') in ['0', '1'] ? get_option('optimization') : '2'
own_library = {'pic': true, 'build_by_default': false, 'override_options': ['optimization=' + (system == 'windows' ? '1' : optimization), 'warning_level=0', 'werror=false']}

if system == 'emscripten'
  subdir('wasm')
endif

sqlite_source = get_option('sqlite_source')
if sqlite_source == ''
  sqlite = dependency('sqlite3', version: '>=3.37')
else
  add_languages('c', native: false)
  sqlite = declare_dependency(
    compile_args: ['-isystem', sqlite_source],
    link_with: static_library(
      'sqlite3',
      sqlite_source / 'sqlite3.c',
      c_args: ['-w', '-DSQLITE_ENABLE_COLUMN_METADATA', '-DSQLITE_ENABLE_MATH_FUNCTIONS'] + get_variable('sqlite_args', []),
      kwargs: own_library,
    ),
  )
endif
# The extension calls SQLite through its host, so it needs the headers alone.
sqlite_headers = sqlite.partial_dependency(compile_args: true, includes: true)

zlib_source = get_option('zlib_source')
if zlib_source == ''
  # Windows has no zlib of its own.
  runtime = [system == 'windows' ? cpp.find_library('z', static: true) : dependency('zlib')]
else
  add_languages('c', native: false)
  zlib_files = []
  foreach name : ['adler32', 'crc32', 'deflate', 'inffast', 'inflate', 'inftrees', 'trees', 'zutil']
    zlib_files += zlib_source / name + '.c'
  endforeach
  runtime = [declare_dependency(
    compile_args: ['-isystem', zlib_source],
    link_with: static_library('z', zlib_files, c_args: '-w', gnu_symbol_visibility: 'hidden', kwargs: own_library),
  )]
endif
if system != 'emscripten'
  runtime += dependency('threads')
endif
if system not in ['emscripten', 'windows']
  runtime += [dependency('iconv'), cpp.find_library('dl', required: false)]
endif

# The sdist carries the headers of the next two.
fast_float_folder = import('fs').is_dir('fast_float') ? 'ext/packaging/fast_float' : get_option('fast_float_folder')
if fast_float_folder == ''
  cpp.has_header('fast_float/fast_float.h', required: true)
else
  runtime += declare_dependency(compile_args: ['-isystem', meson.project_source_root() / fast_float_folder])
endif

cli11_folder = import('fs').is_dir('cli11') ? 'ext/packaging/cli11' : get_option('cli11_folder')
if cli11_folder == ''
  cli11 = dependency('CLI11', required: get_option('command'))
else
  cli11 = declare_dependency(compile_args: ['-isystem', meson.project_source_root() / cli11_folder])
endif
