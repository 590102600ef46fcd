import type { Exports, Pointer } from '../wasm/module.js';

/**
 * The functions of include/limber and wasm/importer.c that the importer module exports. The build
 * reads this list. One that returns a struct in C takes a pointer to it first.
 */
export interface ImporterFunctions extends Exports {
  lmb_is_model_path: (path: Pointer) => number;
  lmb_file_reserve: (file: Pointer, size: number) => Pointer;

  web_source_open: (path: Pointer, jointMap: Pointer, tolerance: number, error: Pointer) => Pointer;
  lmb_source_copy: (source: Pointer, error: Pointer) => Pointer;
  lmb_source_destroy: (source: Pointer) => void;
  lmb_source_add_clips: (source: Pointer, path: Pointer, error: Pointer) => number;
  lmb_source_describe: (result: Pointer, source: Pointer) => void;
  lmb_source_clip_info: (result: Pointer, source: Pointer, index: number) => void;
  lmb_source_mappings: (source: Pointer, count: Pointer, error: Pointer) => Pointer;
  lmb_source_clip_quality: (result: Pointer, source: Pointer, clip: number) => void;
  lmb_source_cook: (source: Pointer, desc: Pointer, error: Pointer) => Pointer;
  lmb_source_glb_bytes: (source: Pointer, desc: Pointer, size: Pointer, error: Pointer) => Pointer;
  lmb_model_bytes: (model: Pointer, size: Pointer) => Pointer;
  lmb_model_destroy: (model: Pointer) => void;

  lmb_edit_text: (source: Pointer, edit: Pointer, value: Pointer, error: Pointer) => number;
  lmb_edit_recipe: (source: Pointer, path: Pointer, error: Pointer) => number;
  lmb_edit_cut: (
    source: Pointer,
    name: Pointer,
    clip: Pointer,
    from: number,
    to: number,
    error: Pointer,
  ) => number;
  lmb_edit_mirror: (source: Pointer, name: Pointer, clip: Pointer, error: Pointer) => number;
  lmb_edit_rename: (source: Pointer, clip: Pointer, name: Pointer, error: Pointer) => number;
  lmb_edit_retime: (source: Pointer, clips: Pointer, speed: number, error: Pointer) => number;
  lmb_edit_event: (
    source: Pointer,
    name: Pointer,
    clip: Pointer,
    seconds: number,
    error: Pointer,
  ) => number;
}
