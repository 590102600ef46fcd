import type { Exports, Pointer } from '../wasm/module.js';

/**
 * The functions of include/limber and wasm/runtime.c that the runtime module exports. The build
 * reads this list. One that returns a struct in C takes a pointer to it first.
 */
export interface RuntimeFunctions extends Exports {
  lmb_model_load_memory: (bytes: Pointer, size: number, allocator: 0, error: Pointer) => Pointer;
  lmb_model_destroy: (model: Pointer) => void;
  lmb_model_bytes: (model: Pointer, size: Pointer) => Pointer;
  lmb_model_describe: (result: Pointer, model: Pointer) => void;
  lmb_model_body: (result: Pointer, model: Pointer) => void;
  lmb_model_joint: (result: Pointer, model: Pointer, index: number) => void;
  lmb_model_bind: (result: Pointer, model: Pointer, index: number) => void;
  lmb_model_morph: (result: Pointer, model: Pointer, index: number) => void;
  lmb_model_mesh: (result: Pointer, model: Pointer, index: number) => void;
  lmb_model_part: (result: Pointer, model: Pointer, index: number) => void;
  lmb_model_material: (result: Pointer, model: Pointer, index: number) => void;
  lmb_model_texture: (result: Pointer, model: Pointer, index: number) => void;
  lmb_model_clip: (model: Pointer, index: number) => Pointer;
  lmb_model_event_name: (model: Pointer, id: number) => Pointer;
  lmb_model_find_joint: (model: Pointer, name: Pointer) => number;
  lmb_model_find_role: (model: Pointer, role: Pointer) => number;
  lmb_model_uvs: (model: Pointer) => Pointer;
  lmb_model_colors: (model: Pointer) => Pointer;
  lmb_model_dual_quaternion_shares: (model: Pointer) => Pointer;
  lmb_clip_describe: (result: Pointer, clip: Pointer) => void;
  lmb_clip_looping: (clip: Pointer) => number;
  lmb_stride_measure: (
    model: Pointer,
    clip: Pointer,
    stride: Pointer,
    allocator: 0,
    error: Pointer,
  ) => number;
  lmb_gpu_mesh_create: (model: Pointer, desc: Pointer, error: Pointer) => Pointer;
  lmb_gpu_mesh_destroy: (mesh: Pointer) => void;
  web_joint_weights: (model: Pointer, joint: number, scratch: Pointer, weights: Pointer) => void;

  lmb_graph_create: (model: Pointer, allocator: 0, error: Pointer) => Pointer;
  lmb_graph_destroy: (graph: Pointer) => void;
  lmb_graph_name: (graph: Pointer, list: number, index: number) => Pointer;
  lmb_graph_state_name: (graph: Pointer, layer: number, state: number) => Pointer;

  lmb_player_create: (model: Pointer, desc: Pointer, error: Pointer) => Pointer;
  lmb_player_destroy: (player: Pointer) => void;
  lmb_player_play: (player: Pointer, clip: Pointer, desc: Pointer) => number;
  lmb_player_stop: (player: Pointer, desc: Pointer) => number;
  lmb_player_set_state: (player: Pointer, state: number, desc: Pointer) => number;
  lmb_player_seek: (player: Pointer, layer: number, seconds: number) => number;
  lmb_player_set_speed: (player: Pointer, layer: number, speed: number) => number;
  lmb_player_set_weight: (player: Pointer, layer: number, weight: number) => number;
  lmb_player_set_parameter: (player: Pointer, parameter: number, value: number) => number;
  lmb_player_trigger: (player: Pointer, trigger: number) => number;
  lmb_player_set_morph: (player: Pointer, morph: number, weight: number, share: number) => number;
  lmb_player_layer: (result: Pointer, player: Pointer, layer: number) => void;
  lmb_player_update: (player: Pointer, seconds: number) => number;
  lmb_player_matrices: (player: Pointer) => Pointer;
  lmb_player_pose: (player: Pointer) => Pointer;
  lmb_player_bounds: (result: Pointer, player: Pointer) => void;
  lmb_player_movement: (result: Pointer, player: Pointer) => void;
  lmb_pose_morph_weights: (pose: Pointer) => Pointer;
  lmb_pose_joint_matrices: (pose: Pointer, matrices: Pointer) => number;
  lmb_pose_joint_matrix: (result: Pointer, pose: Pointer, joint: number) => void;
  lmb_skin: (model: Pointer, desc: Pointer) => number;
  web_event_handler: () => Pointer;
  web_column_major: (matrices: Pointer, count: number, columns: Pointer) => void;
  web_update_players: (
    players: Pointer,
    count: number,
    seconds: number,
    bindCount: number,
    dualQuats: Pointer,
  ) => void;
}
