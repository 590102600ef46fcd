/** The files of a drop or a picker, with the paths that they have inside any folders. */
import type { PathedFile } from '../project/project.js';

/** Reads the files, which for a large folder takes a while. */
export type Gatherer = (signal: AbortSignal) => Promise<PathedFile[]>;

function listed(files: readonly File[]): Gatherer {
  const pathed = files.map((blob) => ({ path: blob.webkitRelativePath || blob.name, blob }));
  return () => Promise.resolve(pathed);
}

export function gatherPicked(input: HTMLInputElement): Gatherer {
  return listed([...(input.files ?? [])]);
}

async function* walk(entry: FileSystemEntry): AsyncGenerator<PathedFile> {
  if (entry.isFile) {
    const blob = await new Promise<File>((resolve, reject) => {
      (entry as FileSystemFileEntry).file(resolve, reject);
    });
    yield { path: entry.fullPath.slice(1), blob };
    return;
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  // A reader gives a hundred entries at a time, and then none.
  for (;;) {
    const children = await new Promise<FileSystemEntry[]>((resolve, reject) => {
      reader.readEntries(resolve, reject);
    });
    if (children.length === 0) {
      return;
    }
    for (const child of children.filter(({ name }) => !name.startsWith('.'))) {
      yield* walk(child);
    }
  }
}

/** It must be called during the event, after which a browser empties the transfer. */
export function gatherDropped(transfer: DataTransfer): Gatherer {
  const entries = [...transfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some((entry) => entry.isDirectory)) {
    return listed([...transfer.files]);
  }
  return async (signal) => {
    const files: PathedFile[] = [];
    for (const entry of entries) {
      for await (const file of walk(entry)) {
        signal.throwIfAborted();
        files.push(file);
      }
    }
    signal.throwIfAborted();
    return files;
  };
}
