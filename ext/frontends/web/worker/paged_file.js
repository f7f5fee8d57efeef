// Files of any size in bounded memory. Their bytes lie in Blobs, which the browser keeps on its disk
// or the user's, and the pages that were used last are cached. WebKit lets a worker from file:// read no
// Blob, so there they lie in memory.

/** @import { Content } from '../names.js' */

const PAGE_BYTES = 1 << 18;
// A read takes milliseconds however short it is, so a scan reads more and more at a time.
const MOST_PAGES_AHEAD = 32;
const MOST_CACHED_BYTES = 48 << 20;

/** @typedef {{ file: PagedFile, number: number, bytes: Uint8Array<ArrayBuffer>, isChanged: boolean }} Page */

/** @type {Set<Page>} The one used longest ago is first. */
const cached = new Set();
let cachedBytes = 0;
const READS_BLOBS = readsBlob(new Blob(['a']));

export class PagedFile {
  /** @type {Map<number, Page>} */
  #pages = new Map();
  /** @type {Map<number, Content>} Written pages that have left the cache. */
  #stored = new Map();
  #source;
  #onRead;
  #ahead = 1;
  #nextPage = -1;

  /**
   * @param {Content} source It is only read. A file that is to be written starts empty.
   * @param {(offset: number) => void} onRead
   */
  constructor(source = new Uint8Array(), onRead = () => {}) {
    this.#source = source;
    this.#onRead = onRead;
    this.size = sizeOf(source);
  }

  /**
   * @param {number} position
   * @param {Uint8Array} into
   * @returns {number} How many bytes there were.
   */
  read(position, into) {
    const length = Math.max(Math.min(into.length, this.size - position), 0);
    this.#forEachPiece(position, length, (page, inside, done, count) => {
      into.set(page.bytes.subarray(inside, inside + count), done);
    });
    return length;
  }

  /**
   * @param {number} position
   * @param {Uint8Array} bytes
   */
  write(position, bytes) {
    this.#forEachPiece(position, bytes.length, (page, inside, done, count) => {
      page.bytes.set(bytes.subarray(done, done + count), inside);
      page.isChanged = true;
    });
    this.size = Math.max(this.size, position + bytes.length);
  }

  /** @param {number} size */
  truncate(size) {
    const kept = Math.ceil(size / PAGE_BYTES);
    if (size < this.size) {
      this.write(size, new Uint8Array(kept * PAGE_BYTES - size));
    }
    for (let number = kept; number * PAGE_BYTES < this.size; ++number) {
      const page = this.#pages.get(number);
      if (page) this.#forget(page);
      this.#stored.delete(number);
    }
    this.size = size;
  }

  discard() {
    for (const page of this.#pages.values()) this.#forget(page);
    this.#stored.clear();
  }

  /** @returns {Content} */
  written() {
    if (!READS_BLOBS) {
      const bytes = new Uint8Array(this.size);
      this.read(0, bytes);
      return bytes;
    }
    const pages = Array.from({ length: Math.ceil(this.size / PAGE_BYTES) }, (_, number) =>
      this.#pages.get(number)?.bytes ?? this.#stored.get(number) ?? new Uint8Array(PAGE_BYTES));
    return new Blob(pages).slice(0, this.size);
  }

  /**
   * @param {number} position
   * @param {number} length
   * @param {(page: Page, inside: number, done: number, count: number) => void} visit
   */
  #forEachPiece(position, length, visit) {
    for (let done = 0; done < length;) {
      const number = Math.floor((position + done) / PAGE_BYTES);
      const inside = (position + done) % PAGE_BYTES;
      const count = Math.min(length - done, PAGE_BYTES - inside);
      const page = this.#pages.get(number) ?? this.#load(number);
      cached.delete(page);
      cached.add(page);
      visit(page, inside, done, count);
      done += count;
    }
  }

  /** @param {number} number */
  #load(number) {
    const start = number * PAGE_BYTES;
    if (start >= sizeOf(this.#source)) {
      const stored = this.#stored.get(number);
      return this.#keep(number, stored ? bytesOf(stored) : new Uint8Array(PAGE_BYTES));
    }
    this.#ahead = number === this.#nextPage ? Math.min(this.#ahead * 2, MOST_PAGES_AHEAD) : 1;
    this.#nextPage = number + this.#ahead;
    this.#onRead(start);
    const bytes = bytesOf(this.#source.slice(start, this.#nextPage * PAGE_BYTES));
    for (let later = 1; later * PAGE_BYTES < bytes.length; ++later) {
      if (!this.#pages.has(number + later)) {
        this.#keep(number + later, bytes.subarray(later * PAGE_BYTES, (later + 1) * PAGE_BYTES));
      }
    }
    return this.#keep(number, bytes.subarray(0, PAGE_BYTES));
  }

  /**
   * @param {number} number
   * @param {Uint8Array<ArrayBuffer>} bytes
   */
  #keep(number, bytes) {
    for (const oldest of cached) {
      if (cachedBytes + bytes.length <= MOST_CACHED_BYTES) break;
      if (oldest.isChanged) oldest.file.#stored.set(oldest.number, READS_BLOBS ? new Blob([oldest.bytes]) : oldest.bytes);
      oldest.file.#forget(oldest);
    }
    /** @type {Page} */
    const page = { file: this, number, bytes, isChanged: false };
    this.#pages.set(number, page);
    cached.add(page);
    cachedBytes += bytes.length;
    return page;
  }

  /** @param {Page} page */
  #forget(page) {
    this.#pages.delete(page.number);
    cached.delete(page);
    cachedBytes -= page.bytes.length;
  }
}

/** @param {Content} content */
const sizeOf = (content) => (content instanceof Blob ? content.size : content.length);

/** @param {Blob} blob */
export function readsBlob(blob) {
  try {
    return bytesOf(blob).length > 0;
  } catch {
    return false;
  }
}

/** @param {Content} blob */
function bytesOf(blob) {
  if (!(blob instanceof Blob)) return blob;
  const bytes = new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob));
  if (bytes.length !== blob.size) throw new DOMException('The file was cut short.', 'NotReadableError');
  // Chromium keeps what was read until it collects garbage, which in a long job it does only when
  // more and more is allocated. Nothing touches this buffer, so it takes no memory itself.
  if (bytes.length > PAGE_BYTES) void new ArrayBuffer(4 * bytes.length);
  return bytes;
}
