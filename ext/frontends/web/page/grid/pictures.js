// Finds the picture in a blob. Only kinds that cannot hold a script are known.

// FoxPro and Paradox put an OLE header in front.
const MOST_HEADER_BYTES = 512;

/**
 * @param {Uint8Array} bytes
 * @param {number} at
 */
function typeAt(bytes, at) {
  const has = (/** @type {string} */ mark) => [...mark].every((c, index) => bytes[at + index] === c.charCodeAt(0));
  if (has('\x89PNG\r\n')) return 'png';
  if (has('GIF87a') || has('GIF89a')) return 'gif';
  if (has('\xFF\xD8\xFF') && bytes[at + 3] >= 0xC0) return 'jpeg';
  const isBitmap = has('BM') && [12, 40, 52, 56, 64, 108, 124].includes(bytes[at + 14]) && bytes[at + 15] === 0;
  return isBitmap ? 'bmp' : '';
}

/**
 * @param {Uint8Array<ArrayBuffer>} bytes
 * @returns {Blob | undefined}
 */
export function pictureIn(bytes) {
  for (let at = 0; at < Math.min(bytes.length, MOST_HEADER_BYTES); ++at) {
    const type = [0x42, 0x47, 0x89, 0xFF].includes(bytes[at]) && typeAt(bytes, at);
    if (type) return new Blob([bytes.subarray(at)], { type: `image/${type}` });
  }
  return undefined;
}

/** @param {Blob} picture */
export function imageOf(picture) {
  const image = new Image();
  image.alt = '';
  image.src = URL.createObjectURL(picture);
  image.onload = image.onerror = () => URL.revokeObjectURL(image.src);
  return image;
}
