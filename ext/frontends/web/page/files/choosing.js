// The ways in for files: dropping, the two dialogs, and the samples.
import { byId, embedded, onButtons, part } from '../dom.js';

/** @typedef {[path: string, file: File][]} Chosen */

/**
 * @param {FileSystemEntry} entry
 * @returns {Promise<Chosen>}
 */
async function filesOfEntry(entry) {
  if (entry.isFile) {
    const file = await new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject));
    return [[entry.fullPath.slice(1), file]];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const entries = [];
  for (let some; (some = await new Promise((resolve, reject) => reader.readEntries(resolve, reject))).length > 0;) {
    entries.push(...some);
  }
  return (await Promise.all(entries.map(filesOfEntry))).flat();
}

/**
 * @param {FileSystemHandle} handle
 * @param {string} path
 * @returns {Promise<Chosen>}
 */
async function filesOfHandle(handle, path) {
  if (handle instanceof FileSystemFileHandle) return [[path, await handle.getFile()]];
  const lists = [];
  for await (const each of /** @type {FileSystemDirectoryHandle} */ (handle).values()) {
    lists.push(await filesOfHandle(each, `${path}/${each.name}`));
  }
  return lists.flat();
}

/**
 * @param {DataTransferItem & { getAsFileSystemHandle?: () => Promise<FileSystemHandle> }} item It must be asked at once, while the drop lasts.
 * @returns {Promise<Chosen>}
 */
async function filesOf(item) {
  const entry = item.webkitGetAsEntry();
  const file = item.getAsFile();
  if (!entry?.isDirectory) return file ? [[file.name, file]] : [];
  // Chromium cannot read entries in a page from file://, and other browsers have no handles.
  return item.getAsFileSystemHandle ? filesOfHandle(await item.getAsFileSystemHandle(), entry.name) : filesOfEntry(entry);
}

/** @param {(chosen: Promise<Chosen>) => void} onChosen */
export function listenForFiles(onChosen) {
  onButtons('choose', (id) => part(id).click());
  for (const input of ['file-input', 'folder-input'].map((id) => byId(id, HTMLInputElement))) {
    input.onchange = () => {
      onChosen(Promise.resolve([...input.files ?? []].map((file) => [file.webkitRelativePath || file.name, file])));
      input.value = '';
    };
  }
  part('samples').onclick = () =>
    onChosen(embedded('samples').then((bytes) => [['samples.zip', new File([bytes], 'samples.zip')]]));

  /** @param {DragEvent} event */
  const hasFiles = (event) => event.dataTransfer?.types.includes('Files') ?? false;
  window.addEventListener('dragover', (event) => {
    if (hasFiles(event)) event.preventDefault();
    document.body.classList.toggle('dragging', hasFiles(event));
  });
  window.addEventListener('dragleave', () => document.body.classList.remove('dragging'));
  window.addEventListener('drop', (event) => {
    document.body.classList.remove('dragging');
    if (!hasFiles(event)) return;
    event.preventDefault();
    onChosen(Promise.all([...event.dataTransfer?.items ?? []].map(filesOf)).then((lists) => lists.flat()));
  });
}
