// What the engine sees as its disk: the user's files, read-only, and /tmp for what it writes.
import { FILES_FOLDER } from '../names.js';
import { PagedFile } from './paged_file.js';

const IO_ERROR = 29;

export class Disk {
  #fs;
  /** @type {WeakMap<FsNode, PagedFile>} */
  #contents = new WeakMap();
  /** True once the browser has refused to read a file, as it does when one has changed. */
  hasFailed = false;

  /**
   * @param {Fs} fs
   * @param {Map<string, File>} files By their paths within FILES_FOLDER.
   * @param {(path: string, share: number) => void} onRead
   */
  constructor(fs, files, onRead) {
    this.#fs = fs;
    const folders = new Map([['', this.#makeFolder(FILES_FOLDER)]]);
    for (const [path, file] of files) {
      for (const slash of path.matchAll(/\//g)) {
        const folder = path.slice(0, slash.index);
        if (!folders.has(folder)) folders.set(folder, this.#makeFolder(FILES_FOLDER + folder));
      }
      const node = fs.create(FILES_FOLDER + path, 0o444);
      this.#attach(node, new PagedFile(file, (offset) => onRead(path, offset / file.size)));
      node.timestamp = 0;
    }
    // The extension would take a recent time for a sign that more changes may come.
    for (const folder of folders.values()) {
      folder.timestamp = 0;
      folder.mode &= ~0o222;
    }
    this.#pageNewFilesIn(fs.lookupPath('/tmp').node);
    fs.chdir(FILES_FOLDER);
    fs.ignorePermissions = false;
  }

  /**
   * Removes a file from /tmp, and returns what it held.
   * @param {string} path
   */
  take(path) {
    const file = this.#contents.get(this.#fs.lookupPath(path).node);
    const blob = file?.toBlob();
    file?.truncate(0);
    this.#fs.unlink(path);
    return blob;
  }

  /** @param {string} path */
  #makeFolder(path) {
    const node = this.#fs.mkdir(path.replace(/\/$/, ''));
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
        if (this.#fs.isFile(mode)) this.#attach(node, new PagedFile());
        return node;
      },
    };
  }

  /**
   * @param {FsNode} node
   * @param {PagedFile} file
   */
  #attach(node, file) {
    this.#contents.set(node, file);
    Object.defineProperty(node, 'usedBytes', { get: () => file.size });
    node.node_ops = { ...node.node_ops, setattr: (_, { size }) => file.truncate(size ?? file.size) };
    node.stream_ops = {
      llseek: node.stream_ops.llseek,
      read: (_, heap, at, length, position) =>
        this.#guarded(() => file.read(position, new Uint8Array(heap.buffer, at, length))),
      write: (_, heap, at, length, position) => this.#guarded(() => {
        file.write(position, new Uint8Array(heap.buffer, at, length));
        return length;
      }),
    };
  }

  /** @param {() => number} transfer */
  #guarded(transfer) {
    try {
      return transfer();
    } catch (error) {
      if (!(error instanceof DOMException)) throw error;
      this.hasFailed = true;
      throw new this.#fs.ErrnoError(IO_ERROR);
    }
  }
}
