import { LimberError, messageOf, type Warning } from '../error.js';
import { indexIn, namesOf } from '../names.js';
import { Handle } from '../wasm/handle.js';
import { int, type Layout, type ValueOf } from '../wasm/layout.js';
import type { Pointer } from '../wasm/module.js';
import { readGeometry } from './geometry.js';
import { clipPointer, findJoint, jointIndex } from './lookup.js';
import { destroy, runtime } from './instance.js';
import {
  BODY_INFO,
  CLIP_INFO,
  JOINT,
  MATERIAL,
  MESH,
  MODEL_INFO,
  MORPH,
  PART,
  STRIDE,
  TEXTURE,
  TEXTURE_INFO,
} from './structs.js';
import type {
  Body,
  Box,
  Clip,
  Geometry,
  Graph,
  Joint,
  Material,
  Mesh,
  Morph,
  Stride,
  Texture,
} from './types.js';

const LOOPING = ['unmarked', 'cycle', 'once'] as const;
const GRAPH_LISTS = { parameters: 0, triggers: 1, layers: 2, events: 3 };
const INFLUENCE_SIZE = 8;

/** The names that a function gives, up to its first NULL. */
function listNames(nameAt: (index: number) => Pointer): string[] {
  const names = [];
  for (let name = nameAt(0); name; name = nameAt(names.length)) {
    names.push(runtime.textAt(name));
  }
  return names;
}

function openGraph(model: Handle): Handle {
  const graph = runtime.checked((error) => runtime.c.lmb_graph_create(model.pointer, 0, error));
  return Handle.own('model', graph, destroy.graph, [model]);
}

function describeGraph(graph: Pointer): Graph {
  const list = (which: number): string[] =>
    listNames((index) => runtime.c.lmb_graph_name(graph, which, index));
  return {
    parameters: list(GRAPH_LISTS.parameters),
    triggers: list(GRAPH_LISTS.triggers),
    layers: list(GRAPH_LISTS.layers).map((name, layer) => ({
      name,
      states: listNames((state) => runtime.c.lmb_graph_state_name(graph, layer, state)),
    })),
  };
}

/** A character that is ready to play. It never changes, so any number of players can share one. */
export class Model {
  /** Each is followed by all of its descendants. */
  readonly joints: readonly Joint[];
  /** For each skinning matrix, the joint that it follows. */
  readonly binds: readonly number[];
  readonly morphs: readonly Morph[];
  readonly clips: readonly Clip[];
  readonly meshes: readonly Mesh[];
  readonly materials: readonly Material[];
  readonly textures: readonly Texture[];
  /** The names that `Player.onEvent` may hear. */
  readonly events: readonly string[];
  readonly graph: Graph | undefined;
  readonly body: Body;
  /** Of the rest pose. */
  readonly bounds: Box;
  readonly vertexCount: number;
  readonly triangleCount: number;
  /** Whether the artist chose dual-quaternion skinning for any vertex. */
  readonly hasDualQuaternions: boolean;
  /** Of its import, and of decoding its textures. */
  readonly warnings: Warning[] = [];

  /** @internal The counts that buffers are sized by, out of a caller's reach. */
  readonly info: ValueOf<typeof MODEL_INFO>;
  /** @internal */
  readonly handle: Handle;
  /** @internal */
  readonly graphHandle: Handle | undefined;
  readonly #images = new Map<number, ImageBitmap>();

  /** @internal Loads the bytes of a .limber file, once the runtime has started. */
  static async fromBytes(file: Uint8Array, path = 'model'): Promise<Model> {
    const pointer = runtime.checked(
      (error) => runtime.c.lmb_model_load_memory(runtime.passBytes(file), file.length, 0, error),
      (message) => message.replace(/^[^:]*/, () => path),
    );
    const model = new Model(Handle.own('model', pointer, destroy.model));
    if (typeof createImageBitmap === 'function') {
      await Promise.all(model.textures.map((texture, index) => model.#decode(texture, index)));
    }
    return model;
  }

  private constructor(handle: Handle) {
    const { c } = runtime;
    const model = handle.pointer;
    const list = <T>(
      layout: Layout<T>,
      count: number,
      get: (result: Pointer, model: Pointer, index: number) => void,
    ): T[] =>
      Array.from({ length: count }, (_, index) =>
        runtime.returned(layout, (result) => get(result, model, index)),
      );

    const info = runtime.returned(MODEL_INFO, (result) => c.lmb_model_describe(result, model));
    this.info = Object.freeze(info);
    this.handle = handle;
    this.bounds = info.bounds;
    this.vertexCount = info.vertexCount;
    this.triangleCount = info.indexCount / 3;
    this.hasDualQuaternions = c.lmb_model_dual_quaternion_shares(model) !== 0;
    this.body = runtime.returned(BODY_INFO, (result) => c.lmb_model_body(result, model));
    this.joints = list(JOINT, info.jointCount, c.lmb_model_joint);
    this.binds = list(int, info.bindCount, c.lmb_model_bind);
    this.morphs = list(MORPH, info.morphCount, c.lmb_model_morph);
    this.materials = list(MATERIAL, info.materialCount, c.lmb_model_material);
    this.textures = list(TEXTURE_INFO, info.textureCount, c.lmb_model_texture);

    const parts = list(PART, info.partCount, c.lmb_model_part);
    this.meshes = list(MESH, info.meshCount, c.lmb_model_mesh).map(
      ({ firstPart, partCount, ...mesh }) => ({
        ...mesh,
        parts: parts.slice(firstPart, firstPart + partCount),
      }),
    );
    this.clips = Array.from({ length: info.clipCount }, (_, index) => {
      const clip = c.lmb_model_clip(model, index);
      const looping = LOOPING[c.lmb_clip_looping(clip)] ?? 'unmarked';
      return {
        ...runtime.returned(CLIP_INFO, (result) => c.lmb_clip_describe(result, clip)),
        looping,
      };
    });

    this.graphHandle = info.hasGraph ? openGraph(handle) : undefined;
    const graph = this.graphHandle?.pointer;
    this.graph = graph ? describeGraph(graph) : undefined;
    this.events = listNames((id) =>
      graph ? c.lmb_graph_name(graph, GRAPH_LISTS.events, id) : c.lmb_model_event_name(model, id),
    );
  }

  async #decode(texture: Texture, index: number): Promise<void> {
    if (texture.format !== 'encoded') {
      return;
    }
    try {
      const file = new Blob([this.textureBytes(index)]);
      this.#images.set(
        index,
        await createImageBitmap(file, { premultiplyAlpha: 'none', colorSpaceConversion: 'none' }),
      );
    } catch (error) {
      const message = `texture "${texture.name}" cannot be decoded, so a plain colour is used: ${messageOf(error)}`;
      this.warnings.push({ code: 'texture-unreadable', message });
    }
  }

  /** The index of a joint, by its name or by a role such as 'left_hand', or -1. */
  findJoint(name: string): number {
    return findJoint(this.handle.pointer, name);
  }

  /** Measures a straight walk or run. It takes a few hundred samples, so call it at load. */
  stride(clip: string | number): Stride {
    const model = this.handle.pointer;
    return runtime.returned(STRIDE, (stride) =>
      runtime.checked((error) =>
        runtime.c.lmb_stride_measure(model, clipPointer(this.clips, model, clip), stride, 0, error),
      ),
    );
  }

  /** How much a joint moves each vertex, from 0 to 1. */
  jointWeights(joint: string | number): Float32Array {
    const index = jointIndex(this.joints, this.handle.pointer, joint);
    const { bindCount, vertexCount } = this.info;
    return runtime.scope(() => {
      const weights = runtime.temporary(4 * vertexCount);
      runtime.c.web_joint_weights(
        this.handle.pointer,
        index,
        runtime.temporary(INFLUENCE_SIZE * bindCount),
        weights,
      );
      return runtime.floatsAt(weights, vertexCount).slice();
    });
  }

  /** Buffers for a renderer of your own, with that many weights for each vertex. */
  geometry(weightCount: 4 | 8 = 4): Geometry {
    return readGeometry(this.handle.pointer, this.info.hasTangents, weightCount === 8 ? 8 : 4);
  }

  /** A copy of a texture's mip levels, largest first, or of its file. The first row is the top. */
  textureBytes(texture: number): Uint8Array<ArrayBuffer> {
    const index = indexIn(namesOf(this.textures), texture, 'texture');
    const { pixels, size } = runtime.returned(TEXTURE, (result) =>
      runtime.c.lmb_model_texture(result, this.handle.pointer, index),
    );
    return runtime.bytesAt(pixels, size).slice();
  }

  /** An encoded texture as the browser decoded it. Node has none. */
  textureImage(texture: number): ImageBitmap | undefined {
    return this.#images.get(texture);
  }

  /** A copy of the model as a .limber file. */
  bytes(): Uint8Array<ArrayBuffer> {
    return runtime.copied((size) => runtime.c.lmb_model_bytes(this.handle.pointer, size));
  }

  /** Frees it, as soon as no player uses it. Those that exist play on. */
  dispose(): void {
    this.graphHandle?.close();
    this.handle.close();
    this.#images.clear();
  }
}

export function checkModel(model: Model): Model {
  if (!(model instanceof Model)) {
    throw new LimberError('argument', 'a model is needed, as `await load()` gives');
  }
  return model;
}
