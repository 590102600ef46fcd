/** The runtime: models and players. It is all that a page needs to play .limber files. */
export { LimberError, type ErrorCode, type Warning } from './error.js';
export type { Progress } from './importer/types.js';
export type { Bytes, Input } from './input.js';
export { load, type LoadOptions } from './load.js';
export { PlayerBatch, type BatchOptions } from './runtime/batch.js';
export { memoryInUse } from './runtime/instance.js';
export { Model } from './runtime/model.js';
export { Player } from './runtime/player.js';
export type {
  Layer,
  Movement,
  PlayerOptions,
  Playing,
  PlayOptions,
  SkinTargets,
} from './runtime/player.js';
export type * from './runtime/types.js';
export type { Vec3, Vec4 } from './wasm/layout.js';
