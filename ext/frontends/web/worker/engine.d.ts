// The part of Emscripten's module that the worker uses. exports.txt lists the functions.

interface FsNode {
  mode: number;
  timestamp: number;
  usedBytes: number;
  contents: Record<string, FsNode>;
  node_ops: {
    mknod(parent: FsNode, name: string, mode: number, device: number): FsNode;
    readdir(node: FsNode): string[];
    setattr(node: FsNode, attributes: { size?: number }): void;
  };
  stream_ops: {
    llseek: unknown;
    read(stream: unknown, heap: Int8Array, at: number, length: number, position: number): number;
    write(stream: unknown, heap: Int8Array, at: number, length: number, position: number): number;
  };
}

interface Fs {
  ErrnoError: new (errno: number) => Error & { errno: number };
  ignorePermissions: boolean;
  analyzePath(path: string): { exists: boolean };
  chdir(path: string): void;
  create(path: string, mode: number): FsNode;
  ftruncate(descriptor: number, size: number): void;
  isFile(mode: number): boolean;
  lookupPath(path: string): { node: FsNode };
  mkdir(path: string): FsNode;
  readdir(path: string): string[];
  unlink(path: string): void;
}

interface Wasm {
  FS: Fs;
  HEAPU8: Uint8Array<ArrayBuffer>;
  HEAPU32: Uint32Array;
  _malloc(bytes: number): number;
  _free(address: number): void;
  _page_connect(kept: number): number;
  _page_handle(connection: number): number;
  _page_disconnect(connection: number): void;
  _page_keep(connection: number, path: number): number;
  _page_guard(table: number): number;
  _page_unguard(): void;
  _page_tables_read(connection: number, sql: number): number;
  _page_run(connection: number, sql: number): number;
  _page_fetch(rows: number): number;
  _page_close_result(): void;
  _page_save(connection: number, order: number): number;
  _page_notes(): number;
  _sqlite3_error_offset(db: number): number;
  _sqlite3_get_autocommit(db: number): number;
  _sqlite3_prepare_v2(db: number, sql: number, bytes: number, statement: number, rest: number): number;
  _sqlite3_step(statement: number): number;
  _sqlite3_finalize(statement: number): number;
  _sqlite3_stmt_readonly(statement: number): number;
  _sqlite3_errmsg(db: number): number;
  _sqlite3_column_count(statement: number): number;
  _sqlite3_column_name(statement: number, column: number): number;
  _sqlite3_column_type(statement: number, column: number): number;
  _sqlite3_column_int64(statement: number, column: number): bigint;
  _sqlite3_column_double(statement: number, column: number): number;
  _sqlite3_column_blob(statement: number, column: number): number;
  _sqlite3_column_bytes(statement: number, column: number): number;
}

declare function createEngine(settings: {
  instantiateWasm(imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void): object;
}): Promise<Wasm>;
