// Emscripten copies the text of these functions into the engine, so each must stand alone.
mergeInto(LibraryManager.library, {
  // Its own versions of the next three keep 32 bits of the offset, which past 4 GiB gives other rows.
  fd_pread__deps: ['$SYSCALLS', '$FS'],
  /** @type {Transfer} */
  fd_pread: function (descriptor, pieces, count, offset, result) {
    try {
      HEAP32[result >> 2] = SYSCALLS.doReadv(SYSCALLS.getStreamFromFD(descriptor), pieces, count, Number(offset));
      return 0;
    } catch (error) {
      if (!(error instanceof FS.ErrnoError)) throw error;
      return error.errno;
    }
  },

  /** @type {Transfer} */
  fd_pwrite: function (descriptor, pieces, count, offset, result) {
    try {
      HEAP32[result >> 2] = SYSCALLS.doWritev(SYSCALLS.getStreamFromFD(descriptor), pieces, count, Number(offset));
      return 0;
    } catch (error) {
      if (!(error instanceof FS.ErrnoError)) throw error;
      return error.errno;
    }
  },

  /** @type {(descriptor: number, low: number, high: number) => number} */
  __syscall_ftruncate64: function (descriptor, low, high) {
    try {
      FS.ftruncate(descriptor, high * 2 ** 32 + (low >>> 0));
      return 0;
    } catch (error) {
      if (!(error instanceof FS.ErrnoError)) throw error;
      return -error.errno;
    }
  },

  // Its iconv lacks what Windows added to these code pages; a browser's decoders have it.
  $DECODERS: {},
  legacy_decode__deps: ['$DECODERS'],
  /** @type {(codePage: number, stored: number, length: number, out: number, room: number) => number} */
  legacy_decode: function (codePage, stored, length, out, room) {
    const labels = { 932: 'shift_jis', 936: 'gbk', 949: 'euc-kr', 950: 'big5', 20932: 'euc-jp', 54936: 'gb18030' };
    if (!DECODERS[codePage]) DECODERS[codePage] = new TextDecoder(Reflect.get(labels, codePage), { ignoreBOM: true });
    const text = DECODERS[codePage].decode(HEAPU8.subarray(stored, stored + length));
    // Some decoders give these private characters for a byte that stands for nothing.
    return /[\uFFFD\uF8F0-\uF8F8]/.test(text) ? -1 : stringToUTF8(text, out, room + 1);
  },

  /** @type {(number: number) => number} */
  legacy_shortest_digits: function (number) {
    return number.toExponential().replace(/e.*|\D/g, '').length;
  },
});
