// What library.js finds in Emscripten's scope.

type Transfer = (descriptor: number, pieces: number, count: number, offset: bigint, result: number) => number;

declare const LibraryManager: { library: object };
declare const FS: Fs;
declare const HEAP32: Int32Array;
declare const HEAPU8: Uint8Array;
declare const DECODERS: Record<number, TextDecoder>;
declare const SYSCALLS: {
  getStreamFromFD(descriptor: number): object;
  doReadv(stream: object, pieces: number, count: number, offset: number): number;
  doWritev(stream: object, pieces: number, count: number, offset: number): number;
};
declare function mergeInto(library: object, functions: object): void;
declare function stringToUTF8(text: string, address: number, room: number): number;
