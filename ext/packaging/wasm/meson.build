# This folder has all that the WebAssembly build needs beyond the ordinary sources.
posix_stand_ins = files('platform.cpp')
sqlite_args = ['-DSQLITE_THREADSAFE=0', '-DSQLITE_OMIT_WAL', '-DSQLITE_MAX_MMAP_SIZE=0', '-DUSE_PREAD']

add_project_arguments('-fwasm-exceptions', language: 'cpp')
add_project_link_arguments(
  '-fwasm-exceptions',
  '-sALLOW_MEMORY_GROWTH',
  '-sWASM_BIGINT',
  '--js-library=' + meson.current_source_dir() / 'library.js',
  language: 'cpp',
)
page_link_depends = files('library.js', '../../frontends/web/exports.txt')
page_link_args = [
  '-O2',
  '--no-entry',
  '-sENVIRONMENT=worker',
  '-sMODULARIZE',
  '-sEXPORT_NAME=createEngine',
  '-sDYNAMIC_EXECUTION=0',
  '-sEXPORTED_FUNCTIONS=@' + meson.project_source_root() / 'ext/frontends/web/exports.txt',
  '-sEXPORTED_RUNTIME_METHODS=FS',
]
