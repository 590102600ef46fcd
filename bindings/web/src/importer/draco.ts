/** Implements src/formats/gltf/draco.h with Draco's own WebAssembly decoder. */
import { once } from '../once.js';
import { readBytes } from '../platform.js';
import { int } from '../wasm/layout.js';
import { ERROR_CODES, type Exports, type Host, type Module, type Pointer } from '../wasm/module.js';
import type { DracoDecoder, DracoMesh, DracoModule, DracoType } from './draco-decoder.js';
import { statedCount } from './draco-header.js';

const DAMAGED = ERROR_CODES.indexOf('damaged') + 1;

/** By glTF's numbers for them. */
const COMPONENTS: Partial<Record<number, readonly [DracoType, bytes: number]>> = {
  5120: ['DT_INT8', 1],
  5121: ['DT_UINT8', 1],
  5122: ['DT_INT16', 2],
  5123: ['DT_UINT16', 2],
  5125: ['DT_UINT32', 4],
};

interface Decoded {
  readonly draco: DracoModule;
  readonly decoder: DracoDecoder;
  readonly mesh: DracoMesh;
}

const decoderBytes = once(() => readBytes(new URL('./draco.wasm', import.meta.url)));

/** Has Draco fill a buffer of its own, and gives a copy of it. */
function extract(
  draco: DracoModule,
  size: number,
  fill: (out: number) => boolean,
): Uint8Array | undefined {
  const out = draco._malloc(Math.max(size, 1));
  try {
    return out && fill(out) ? draco.HEAPU8.slice(out, out + size) : undefined;
  } finally {
    draco._free(out);
  }
}

export class Draco {
  #isWanted = false;
  #loaded: Omit<Decoded, 'mesh'> | undefined;
  readonly #meshes = new Map<Pointer, Decoded>();
  #lastId = 0;

  constructor(readonly module: Module<Exports>) {}

  async load(): Promise<void> {
    const [{ default: create }, wasmBinary] = await Promise.all([
      import('./draco-decoder.js'),
      decoderBytes(),
    ]);
    const draco = await create({ wasmBinary, printErr: () => undefined });
    this.#loaded = { draco, decoder: new draco.Decoder() };
  }

  /** Returns whether a file has just failed for want of the decoder, and can now be read again. */
  async loadIfWanted(): Promise<boolean> {
    if (!this.#isWanted) {
      return false;
    }
    this.#isWanted = false;
    await this.load();
    return true;
  }

  /** Damaged data can make the decoder trap. That is a failure, and the next file gets a new one. */
  #guarded(work: () => boolean): boolean {
    try {
      return work();
    } catch {
      this.#loaded = undefined;
      return false;
    }
  }

  #decode(bytes: Pointer, size: number, result: Pointer): boolean {
    if (!this.#loaded) {
      this.#isWanted = true;
      return false;
    }
    const { draco, decoder } = this.#loaded;
    const mesh = new draco.Mesh();
    if (
      !decoder
        .DecodeArrayToMesh(new Int8Array(this.module.c.memory.buffer, bytes, size), size, mesh)
        .ok()
    ) {
      draco.destroy(mesh);
      return false;
    }
    this.#meshes.set(++this.#lastId, { draco, decoder, mesh });
    int.write(this.module.memory, result, this.#lastId);
    return true;
  }

  #copyTriangles({ draco, decoder, mesh }: Decoded, out: Pointer): boolean {
    const size = 3 * 4 * mesh.num_faces();
    const indices = extract(draco, size, (room) =>
      decoder.GetTrianglesUInt32Array(mesh, size, room),
    );
    this.module.bytesAt(out, size).set(indices ?? new Uint8Array(size).fill(0xff)); // C refuses these
    return true;
  }

  #copyAttribute(
    { draco, decoder, mesh }: Decoded,
    id: number,
    component: number,
    width: number,
    out: Pointer,
  ): boolean {
    const attribute = decoder.GetAttributeByUniqueId(mesh, id);
    if (!attribute.ptr) {
      return false;
    }
    const [type, bytes] = COMPONENTS[component] ?? ['DT_FLOAT32', 4];
    const count = mesh.num_points();
    const [theirs, ours] = [attribute.num_components() * bytes, width * bytes];
    const values = extract(draco, count * theirs, (room) =>
      decoder.GetAttributeDataArrayForAllPoints(mesh, attribute, draco[type], count * theirs, room),
    );
    const target = this.module.bytesAt(out, count * ours);
    if (values && theirs === ours) {
      target.set(values);
    } else if (values) {
      target.fill(0);
      for (let i = 0; i < count; i++) {
        target.set(values.subarray(i * theirs, i * theirs + Math.min(theirs, ours)), i * ours);
      }
    }
    return values !== undefined;
  }

  #with(id: Pointer, work: (decoded: Decoded) => boolean): boolean {
    const decoded = this.#meshes.get(id);
    return decoded !== undefined && this.#guarded(() => work(decoded));
  }

  readonly host: Host = {
    lmb_draco_stated_count: (bytes: Pointer, size: number, result: Pointer) => {
      const count = statedCount(this.module.bytesAt(bytes, size));
      int.write(this.module.memory, result, count ?? 0);
      return count !== undefined;
    },
    lmb_draco_decode: (bytes: Pointer, size: number, result: Pointer) =>
      this.#guarded(() => this.#decode(bytes, size, result)) ? 0 : DAMAGED,
    lmb_draco_destroy: (id: Pointer) => {
      this.#with(id, ({ draco, mesh }) => {
        this.#meshes.delete(id);
        draco.destroy(mesh);
        return true;
      });
    },
    lmb_draco_vertex_count: (id: Pointer) => this.#meshes.get(id)?.mesh.num_points(),
    lmb_draco_triangle_count: (id: Pointer) => this.#meshes.get(id)?.mesh.num_faces(),
    lmb_draco_copy_triangles: (id: Pointer, out: Pointer) =>
      this.#with(id, (decoded) => this.#copyTriangles(decoded, out)),
    lmb_draco_copy_attribute: (
      id: Pointer,
      attribute: number,
      component: number,
      width: number,
      out: Pointer,
    ) =>
      this.#with(id, (decoded) => this.#copyAttribute(decoded, attribute, component, width, out)),
  };
}
