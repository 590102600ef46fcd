import type { Pointer } from '../wasm/module.js';
import { runtime } from './instance.js';
import { GPU_MESH, GPU_MESH_DESC, GPU_VERTEX } from './structs.js';
import type { Geometry } from './types.js';

/** One field of every `lmb_gpu_vertex`, packed. */
function field(vertices: Float32Array, offset: number, width: number): Float32Array {
  const packed = new Float32Array((vertices.length / GPU_VERTEX.size) * width);
  for (let from = offset, to = 0; to < packed.length; from += GPU_VERTEX.size) {
    for (let i = 0; i < width; i++) {
      packed[to++] = vertices[from + i] ?? 0;
    }
  }
  return packed;
}

export function readGeometry(model: Pointer, hasTangents: boolean, weightCount: 4 | 8): Geometry {
  const { c } = runtime;
  const pointer = runtime.checked((error) =>
    c.lmb_gpu_mesh_create(model, runtime.passStruct(GPU_MESH_DESC, { weightCount }), error),
  );
  try {
    const mesh = GPU_MESH.read(runtime.memory, pointer);
    const vertices = runtime.floatsAt(mesh.vertices, mesh.vertexCount * GPU_VERTEX.size);
    return {
      indices: new Uint32Array(c.memory.buffer, mesh.indices, mesh.indexCount).slice(),
      positions: field(vertices, GPU_VERTEX.position, 3),
      normals: field(vertices, GPU_VERTEX.normal, 3),
      tangents: hasTangents ? field(vertices, GPU_VERTEX.tangent, 4) : undefined,
      uvs: c.lmb_model_uvs(model) ? field(vertices, GPU_VERTEX.uv, 2) : undefined,
      colors: c.lmb_model_colors(model) ? field(vertices, GPU_VERTEX.color, 4) : undefined,
      dualQuaternionShares: c.lmb_model_dual_quaternion_shares(model)
        ? field(vertices, GPU_VERTEX.share, 1)
        : undefined,
      binds: new Uint16Array(c.memory.buffer, mesh.binds, mesh.vertexCount * weightCount).slice(),
      weights: runtime.floatsAt(mesh.weights, mesh.vertexCount * weightCount).slice(),
      weightCount,
      maxError: mesh.maxError,
    };
  } finally {
    c.lmb_gpu_mesh_destroy(pointer);
  }
}
