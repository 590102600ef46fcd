/** The other side of wasm/system.c, and the few calls of WASI that C's stdio makes. */
import * as fs from 'node:fs';

import { bool, int } from '../wasm/layout.js';
import type { Exports, Host, Module, Pointer } from '../wasm/module.js';

/** WASI's numbers, which are Emscripten's. */
const ERRNO: Partial<Record<string, number>> = {
  EACCES: 2,
  EBADF: 8,
  EBUSY: 10,
  EDQUOT: 19,
  EEXIST: 20,
  EFBIG: 22,
  EINVAL: 28,
  EISDIR: 31,
  ELOOP: 32,
  ENAMETOOLONG: 37,
  ENOENT: 44,
  ENOSPC: 51,
  ENOTDIR: 54,
  EPERM: 63,
  EROFS: 69,
};
const EIO = 29;
const ENAMETOOLONG = 37;
const STDERR = 2;
const BY_SIGPIPE = 128 + 13;

function errnoOf(error: unknown): number {
  return ERRNO[(error as NodeJS.ErrnoException).code ?? ''] ?? EIO;
}

/** Gives what the work returns, or else 0, or its errno negated. */
function attempt(work: () => unknown): number {
  try {
    const result = work();
    return typeof result === 'number' ? result : 0;
  } catch (error) {
    return -errnoOf(error);
  }
}

/** A terminal or a pipe may be non-blocking, and full. */
function writeAll(file: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) {
    try {
      done += fs.writeSync(file, bytes, done);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EPIPE') {
        process.exit(BY_SIGPIPE); // the reader has had enough, as `head` does
      }
      if (code !== 'EAGAIN') {
        throw error;
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

export function streamFunctions(module: Module<Exports>): Host {
  /** Works through a list of iovecs, up to the first that is not used in full. */
  const transfer = (
    list: Pointer,
    count: number,
    result: Pointer,
    move: (bytes: Uint8Array) => number,
  ): number =>
    -attempt(() => {
      let total = 0;
      for (let i = 0; i < count; i++) {
        const [start = 0, size = 0] = module.arrayAt(int, list + 8 * i, 2);
        const moved = size > 0 ? move(module.bytesAt(start, size)) : 0;
        total += moved;
        if (moved < size) {
          break;
        }
      }
      int.write(module.memory, result, total);
    });
  return {
    fd_read: (file: number, list: Pointer, count: number, result: Pointer) =>
      transfer(list, count, result, (bytes) => fs.readSync(file, bytes)),
    fd_write: (file: number, list: Pointer, count: number, result: Pointer) =>
      transfer(list, count, result, (bytes) => {
        writeAll(file, bytes);
        return bytes.length;
      }),
    fd_close: (file: number) => (file > STDERR ? -attempt(() => fs.closeSync(file)) : 0),
  };
}

export function fileFunctions(module: Module<Exports>): Host {
  const folders = new Map<number, Buffer[]>();
  /** Paths stay bytes, since a name on a disk need not be UTF-8. */
  const pathAt = (at: Pointer): Buffer => {
    const memory = Buffer.from(module.c.memory.buffer);
    return Buffer.from(memory.subarray(at, memory.indexOf(0, at)));
  };
  const give = (text: Buffer, to: Pointer, capacity: number): number => {
    if (text.length >= capacity) {
      return -ENAMETOOLONG;
    }
    module
      .bytesAt(to, text.length + 1)
      .fill(0)
      .set(text);
    return text.length;
  };
  const withSlashes = (path: Buffer): Buffer =>
    process.platform === 'win32' ? Buffer.from(path.toString().replaceAll('\\', '/')) : path;
  return {
    host_status: (
      path: Pointer,
      isRegular: Pointer,
      isFolder: Pointer,
      mode: Pointer,
      size: Pointer,
    ) =>
      attempt(() => {
        const status = fs.statSync(pathAt(path));
        bool.write(module.memory, isRegular, status.isFile());
        bool.write(module.memory, isFolder, status.isDirectory());
        int.write(module.memory, mode, status.mode & 0o777);
        module.memory.setBigUint64(size, BigInt(status.size), true);
      }),
    host_check_writable: (path: Pointer) =>
      attempt(() => fs.accessSync(pathAt(path), fs.constants.W_OK)),
    host_open: (path: Pointer, flags: Pointer) =>
      attempt(() => fs.openSync(pathAt(path), module.textAt(flags))),
    host_rename: (from: Pointer, to: Pointer) =>
      attempt(() => fs.renameSync(pathAt(from), pathAt(to))),
    host_remove: (path: Pointer) => attempt(() => fs.unlinkSync(pathAt(path))),
    host_set_mode: (path: Pointer, mode: number) => attempt(() => fs.chmodSync(pathAt(path), mode)),
    host_read_link: (path: Pointer, to: Pointer, capacity: number) =>
      attempt(() => give(withSlashes(fs.readlinkSync(pathAt(path), 'buffer')), to, capacity)),
    host_real_path: (path: Pointer, to: Pointer, capacity: number) =>
      attempt(() =>
        give(withSlashes(fs.realpathSync.native(pathAt(path), 'buffer')), to, capacity),
      ),
    host_open_folder: (path: Pointer) =>
      attempt(() => {
        folders.set(folders.size, fs.readdirSync(pathAt(path), 'buffer').reverse());
        return folders.size - 1; // they are closed in the opposite order
      }),
    host_next_name: (folder: number, to: Pointer, capacity: number) =>
      give(folders.get(folder)?.pop() ?? Buffer.alloc(0), to, capacity),
    host_close_folder: (folder: number) => (folders.delete(folder) ? 0 : -EIO),
  };
}
