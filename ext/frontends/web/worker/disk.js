// What the engine sees as its disk: the user's files, read-only, and /tmp for what it writes.
import { folderOf } from '../names.js';
import { PagedFile } from './paged_file.js';

/** @import { Content } from '../names.js' */

const IO_ERROR = 29;

export class Disk {
  #fs;
  /** @type {WeakMap<FsNode, PagedFile>} */
  #contents = new WeakMap();
  #onRead;
  /** @type {Map<number, Map<string, Content>>} */
  #sources = new Map();
  /** @type {Map<string, FsNode>} */
  #folders = new Map();
  #mounts = 0;
  /** A file that the browser has refused to read, as it does when one has changed. */
  #lost = '';

  /**
   * @param {Fs} fs
   * @param {(path: string, share: number) => void} onRead
   */
  constructor(fs, onRead) {
    this.#fs = fs;
    this.#onRead = onRead;
    this.#pageNewFilesIn(fs.lookupPath('/tmp').node);
  }

  /**
   * Relative paths then start in its folder.
   * @param {number} source
   * @param {Map<string, Content>} files All that it has now, by their paths in that folder.
   */
  mount(source, files) {
    const root = folderOf(source);
    const before = this.#sources.get(source) ?? new Map();
    this.#sources.set(source, files);
    this.#fs.ignorePermissions = true;
    for (const path of before.keys()) if (!files.has(path)) this.remove(root + path);
    for (const [path, content] of files) {
      if (before.has(path)) continue;
      for (const slash of (root + path).matchAll(/(?!^)\//g)) {
        const folder = (root + path).slice(0, slash.index);
        if (!this.#folders.has(folder)) this.#folders.set(folder, this.#makeFolder(folder));
      }
      const node = this.#fs.create(root + path, 0o444);
      const file = new PagedFile(content, (offset) => this.#onRead(path, offset / file.size));
      this.#attach(node, file, path);
      node.timestamp = 0;
    }
    // The extension lists a folder again when its time changes, and would take a recent one for a
    // sign that more changes may come.
    ++this.#mounts;
    for (const [path, folder] of this.#folders) {
      if (`${path}/`.startsWith(root)) folder.timestamp = 1000 * this.#mounts;
      folder.mode &= ~0o222;
    }
    if (files.size > 0) this.#fs.chdir(root);
    this.#fs.ignorePermissions = false;
  }

  /** Says which file could not be read since the last call, if any. */
  takeLost() {
    const lost = this.#lost;
    this.#lost = '';
    return lost && `${lost}: it has moved or changed; add it again`;
  }

  /**
   * @param {string} path In /tmp. The file will only be read.
   * @param {Content} content
   */
  put(path, content) {
    this.#attach(this.#fs.create(path, 0o666), new PagedFile(content), path);
  }

  /**
   * Removes a file that was written, and returns what it held.
   * @param {string} path
   */
  take(path) {
    const content = (this.#fileAt(path) ?? new PagedFile()).written();
    this.remove(path);
    return content;
  }

  /** @param {string} path */
  remove(path) {
    const file = this.#fileAt(path);
    file?.discard();
    if (file) this.#fs.unlink(path);
  }

  /** @param {string} path */
  #fileAt(path) {
    return this.#fs.analyzePath(path).exists ? this.#contents.get(this.#fs.lookupPath(path).node) : undefined;
  }

  /** @param {string} path */
  #makeFolder(path) {
    const node = this.#fs.mkdir(path);
    // So that a file may have any name, such as __proto__.
    node.contents = Object.create(null);
    node.node_ops = { ...node.node_ops, readdir: ({ contents }) => ['.', '..', ...Object.keys(contents)] };
    return node;
  }

  /** @param {FsNode} folder */
  #pageNewFilesIn(folder) {
    const plain = folder.node_ops;
    folder.node_ops = {
      ...plain,
      mknod: (parent, name, mode, device) => {
        const node = plain.mknod(parent, name, mode, device);
        if (this.#fs.isFile(mode)) this.#attach(node, new PagedFile(), name);
        return node;
      },
    };
  }

  /**
   * @param {FsNode} node
   * @param {PagedFile} file
   * @param {string} name As the user knows it.
   */
  #attach(node, file, name) {
    this.#contents.set(node, file);
    Object.defineProperty(node, 'usedBytes', { get: () => file.size, configurable: true });
    node.node_ops = { ...node.node_ops, setattr: (_, { size }) => file.truncate(size ?? file.size) };
    node.stream_ops = {
      llseek: node.stream_ops.llseek,
      read: (_, heap, at, length, position) =>
        this.#guarded(name, () => file.read(position, new Uint8Array(heap.buffer, at, length))),
      write: (_, heap, at, length, position) => this.#guarded(name, () => {
        file.write(position, new Uint8Array(heap.buffer, at, length));
        return length;
      }),
    };
  }

  /**
   * @param {string} name
   * @param {() => number} transfer
   */
  #guarded(name, transfer) {
    try {
      return transfer();
    } catch (error) {
      if (!(error instanceof DOMException)) throw error;
      this.#lost = name;
      throw new this.#fs.ErrnoError(IO_ERROR);
    }
  }
}
