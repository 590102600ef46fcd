import { LimberError } from '../error.js';
import { indexIn, namesOf } from '../names.js';
import { Handle } from '../wasm/handle.js';
import { float, vec3, type Vec3 } from '../wasm/layout.js';
import type { Pointer } from '../wasm/module.js';
import { destroy, pendingEvents, runtime } from './instance.js';
import { clipPointer, jointIndex } from './lookup.js';
import { checkModel, type Model } from './model.js';
import { BOX, LAYER_INFO, MATRIX_FLOATS, PLAY_DESC, PLAYER_DESC, SKIN_DESC } from './structs.js';
import type { Box, Clip } from './types.js';

export interface PlayerOptions {
  /** Whether to run the model's graph, if it has one. The default is true. */
  readonly graph?: boolean;
  /** What to take out of the clips that you play, and give as `movement()`. A graph says its own. */
  readonly rootMotion?: 'none' | 'travel' | 'travel-and-turn';
  /** Inertialises every fade, so that only one clip is sampled at a time. */
  readonly inertial?: boolean;
}

/** One of a graph's layers, by name or index. The default is the first. */
export type Layer = string | number;

export interface PlayOptions {
  /** In seconds. The default is a cut. */
  readonly fade?: number;
  readonly easing?: 'smooth' | 'linear' | 'in' | 'out';
  /** The default is to loop, unless the clip is marked as playing once. */
  readonly wrap?: 'loop' | 'clamp' | 'ping-pong';
  /** The default is 1. At 0 it holds the pose, and below 0 it plays backwards. */
  readonly speed?: number;
  /** In seconds. */
  readonly start?: number;
  /** Starts as far through its cycle as what it follows, so that the feet stay in step. */
  readonly inStep?: boolean;
  readonly layer?: Layer;
}

/** What a layer last started. */
export interface Playing {
  readonly clip: Clip | undefined;
  readonly state: string | undefined;
  /** In seconds, into the clip. */
  readonly time: number;
  /** How far its fade has come, from 0 to 1. */
  readonly fade: number;
  /** It plays once, and is at the end. */
  readonly finished: boolean;
}

/** A step over the ground, in the character's own space: move, and then turn about Y in radians. */
export interface Movement {
  readonly translation: Vec3;
  readonly turn: number;
}

/** Where `Player.skin()` writes. Tangents have four numbers for each vertex, and the others three. */
export interface SkinTargets {
  readonly positions?: Float32Array | undefined;
  readonly normals?: Float32Array | undefined;
  readonly tangents?: Float32Array | undefined;
}

/** To C a speed of 0 is the default, which is 1. */
const STANDSTILL = 1e-30;

let lastSerial = 0;

function accepted(result: number, call: string): void {
  if (!result) {
    throw new LimberError(
      'argument',
      `${call}() was given a number that is not finite, or is out of range`,
    );
  }
}

function copyInto(target: Float32Array, from: Pointer, count: number): void {
  if (!(target instanceof Float32Array) || target.length < count) {
    throw new LimberError(
      'argument',
      `the target must be a Float32Array of at least ${count} numbers`,
    );
  }
  target.set(runtime.floatsAt(from, count));
}

/** Tells each player's listener of the events of the last update. */
export function deliverEvents(playerOf: (serial: number) => Player | undefined): void {
  for (const { serial, id } of pendingEvents.splice(0)) {
    const player = playerOf(serial);
    player?.onEvent?.(player.model.events[id] ?? '');
  }
}

/** @internal A place in a batch's palette, for a player to keep its matrices in. */
export class PaletteSlot {
  constructor(
    readonly palette: Handle,
    readonly offset: number,
  ) {}
}

/** One character's animation. What you change shows at the next `update()`. */
export class Player {
  readonly model: Model;
  /** Called at the end of an update, for each event that it passed. */
  onEvent: ((name: string) => void) | undefined;

  /** Whether `movement()` can be anything but zero. */
  readonly hasRootMotion: boolean;

  /** @internal */
  readonly handle: Handle;
  /** @internal Tells C's events apart. Players that are made in a row have numbers in a row. */
  readonly serial = (lastSerial = (lastSerial + 1) | 0);
  readonly #model: Pointer;
  readonly #graph: Model['graph'];

  constructor(model: Model, options: PlayerOptions = {}) {
    checkModel(model);
    const slot =
      'slot' in options && options.slot instanceof PaletteSlot ? options.slot : undefined;
    const graph = options.graph === false ? undefined : model.graphHandle;
    const desc = {
      inertial: options.inertial,
      rootMode: options.rootMotion,
      onEvent: runtime.c.web_event_handler(),
      context: this.serial,
      graph: graph?.pointer,
      matrices: slot && slot.palette.pointer + slot.offset,
    };
    const pointer = runtime.checked((error) =>
      runtime.c.lmb_player_create(
        model.handle.pointer,
        runtime.passStruct(PLAYER_DESC, desc),
        error,
      ),
    );
    const needs = [graph ?? model.handle, ...(slot ? [slot.palette] : [])];
    this.handle = Handle.own('player', pointer, destroy.player, needs);
    this.model = model;
    this.#model = model.handle.pointer;
    this.hasRootMotion = graph !== undefined || (options.rootMotion ?? 'none') !== 'none';
    this.#graph = graph && model.graph;
  }

  /** The player's handle keeps the model alive, even if that has been disposed of. */
  get #modelPointer(): Pointer {
    return this.handle.pointer && this.#model;
  }

  #layerIndex(layer: Layer | undefined): number {
    return layer === undefined
      ? 0
      : indexIn(this.#graph ? namesOf(this.#graph.layers) : ['base'], layer, 'layer');
  }

  #withDesc(
    name: string,
    options: PlayOptions,
    call: (player: Pointer, desc: Pointer) => number,
  ): void {
    runtime.scope(() => {
      const desc = runtime.passStruct(PLAY_DESC, {
        ...options,
        speed: options.speed === 0 ? STANDSTILL : options.speed,
        layer: this.#layerIndex(options.layer),
      });
      accepted(call(this.handle.pointer, desc), name);
    });
  }

  /** Fades to a clip, by name or index. Under a graph it is an interlude, after which that goes on. */
  play(clip: string | number, options: PlayOptions = {}): void {
    this.#withDesc('play', options, (player, desc) =>
      runtime.c.lmb_player_play(
        player,
        clipPointer(this.model.clips, this.#modelPointer, clip),
        desc,
      ),
    );
  }

  /** Fades to the rest pose, or back to the graph. */
  stop(options: Pick<PlayOptions, 'fade' | 'easing' | 'layer'> = {}): void {
    this.#withDesc('stop', options, runtime.c.lmb_player_stop);
  }

  /** Jumps to a time, with no events or root motion on the way. */
  seek(time: number, layer?: Layer): void {
    accepted(runtime.c.lmb_player_seek(this.handle.pointer, this.#layerIndex(layer), time), 'seek');
  }

  /** Multiplies the speed of all that a layer plays: 0 pauses, and -1 reverses. */
  setSpeed(speed: number, layer?: Layer): void {
    accepted(
      runtime.c.lmb_player_set_speed(this.handle.pointer, this.#layerIndex(layer), speed),
      'setSpeed',
    );
  }

  /** How much a layer shows, from 0 to 1. */
  setWeight(weight: number, layer?: Layer): void {
    accepted(
      runtime.c.lmb_player_set_weight(this.handle.pointer, this.#layerIndex(layer), weight),
      'setWeight',
    );
  }

  /** Sets one of the graph's parameters. */
  set(parameter: string, value: number | boolean): void {
    const index = indexIn(this.#graph?.parameters ?? [], parameter, 'parameter');
    accepted(runtime.c.lmb_player_set_parameter(this.handle.pointer, index, Number(value)), 'set');
  }

  /** Raises one of the graph's triggers. */
  trigger(trigger: string): void {
    const index = indexIn(this.#graph?.triggers ?? [], trigger, 'trigger');
    accepted(runtime.c.lmb_player_trigger(this.handle.pointer, index), 'trigger');
  }

  /** Puts a layer of the graph in a state. */
  setState(state: string, options: Omit<PlayOptions, 'wrap' | 'speed'> = {}): void {
    const index = indexIn(
      this.#graph?.layers[this.#layerIndex(options.layer)]?.states ?? [],
      state,
      'state',
    );
    this.#withDesc('setState', options, (player, desc) =>
      runtime.c.lmb_player_set_state(player, index, desc),
    );
  }

  /** Holds a morph at a weight. Null gives it back to the clips. */
  setMorph(morph: string | number, weight: number | null): void {
    const names = namesOf(this.model.morphs);
    const first =
      typeof morph === 'string' && names.includes(morph)
        ? names.indexOf(morph)
        : indexIn(names, morph, 'morph');
    accepted(
      runtime.c.lmb_player_set_morph(
        this.handle.pointer,
        first,
        weight ?? 0,
        weight === null ? 0 : 1,
      ),
      'setMorph',
    );
  }

  /** Moves time on, and makes the pose. A time that is negative or not finite counts as 0. */
  update(seconds: number): void {
    runtime.c.lmb_player_update(this.handle.pointer, seconds);
    if (pendingEvents.length > 0) {
      deliverEvents(() => this);
    }
  }

  playing(layer?: Layer): Playing {
    const { c } = runtime;
    const index = this.#layerIndex(layer);
    const info = runtime.returned(LAYER_INFO, (result) =>
      c.lmb_player_layer(result, this.handle.pointer, index),
    );
    return {
      clip: this.model.clips.find(
        (_, clip) => c.lmb_model_clip(this.#modelPointer, clip) === info.clip,
      ),
      state: this.#graph?.layers[index]?.states[info.state],
      time: info.time,
      fade: info.fade,
      finished: info.finished,
    };
  }

  /** As `returned()`, for what is asked each frame. It gives where the struct is. */
  #fetch(call: (result: Pointer, player: Pointer) => void): Pointer {
    const result = runtime.scratch(BOX.size);
    call(result, this.handle.pointer);
    return result;
  }

  /** The root motion of the last update, which the pose leaves out. */
  movement(): Movement {
    const at = this.#fetch(runtime.c.lmb_player_movement);
    return {
      translation: vec3.read(runtime.memory, at),
      turn: float.read(runtime.memory, at + vec3.size),
    };
  }

  /** Holds the skin, as it is posed. */
  bounds(): Box {
    const at = this.#fetch(runtime.c.lmb_player_bounds);
    return { min: vec3.read(runtime.memory, at), max: vec3.read(runtime.memory, at + vec3.size) };
  }

  get #pose(): Pointer {
    return runtime.c.lmb_player_pose(this.handle.pointer);
  }

  morphWeights(target: Float32Array = new Float32Array(this.model.info.morphCount)): Float32Array {
    copyInto(target, runtime.c.lmb_pose_morph_weights(this.#pose), this.model.info.morphCount);
    return target;
  }

  /** `fill` is given room for the matrices, and returns where they are. */
  #columnMajor(
    count: number,
    target: Float32Array,
    fill: (room: Pointer) => Pointer,
  ): Float32Array {
    const columns = runtime.scratch(4 * (16 + MATRIX_FLOATS) * count);
    runtime.c.web_column_major(fill(columns + 4 * 16 * count), count, columns);
    copyInto(target, columns, 16 * count);
    return target;
  }

  /** Every joint's place in the model's space: 16 numbers each, in columns, as three.js has them. */
  jointMatrices(
    target: Float32Array = new Float32Array(16 * this.model.info.jointCount),
  ): Float32Array {
    return this.#columnMajor(this.model.info.jointCount, target, (room) => {
      runtime.c.lmb_pose_joint_matrices(this.#pose, room);
      return room;
    });
  }

  /** @internal */
  jointIndex(joint: string | number): number {
    return jointIndex(this.model.joints, this.#modelPointer, joint);
  }

  /** The same for one joint, by name, role or index. */
  jointMatrix(joint: string | number, target: Float32Array = new Float32Array(16)): Float32Array {
    const index = this.jointIndex(joint);
    return this.#columnMajor(1, target, (room) => {
      runtime.c.lmb_pose_joint_matrix(room, this.#pose, index);
      return room;
    });
  }

  /** The same for the skinning matrices, one for each of the model's `binds`. */
  skinMatrices(
    target: Float32Array = new Float32Array(16 * this.model.info.bindCount),
  ): Float32Array {
    return this.#columnMajor(this.model.info.bindCount, target, () =>
      runtime.c.lmb_player_matrices(this.handle.pointer),
    );
  }

  #deform(matrices: Pointer, { positions, normals, tangents }: SkinTargets): void {
    const count = this.model.info.vertexCount;
    const room = runtime.scratch(4 * (3 + 3 + 4) * count);
    const desc = {
      matrices,
      morphWeights: runtime.c.lmb_pose_morph_weights(this.#pose),
      positions: positions ? room : 0,
      normals: normals ? room + 4 * 3 * count : 0,
      tangents: tangents ? room + 4 * 6 * count : 0,
    };
    runtime.scope(() =>
      runtime.c.lmb_skin(this.#modelPointer, runtime.passStruct(SKIN_DESC, desc)),
    );
    if (positions) {
      copyInto(positions, desc.positions, 3 * count);
    }
    if (normals) {
      copyInto(normals, desc.normals, 3 * count);
    }
    if (tangents) {
      copyInto(tangents, desc.tangents, 4 * count);
    }
  }

  /** Morphs and skins the vertices on the CPU, with all their weights, as the artist chose. */
  skin(targets: SkinTargets): void {
    this.#deform(runtime.c.lmb_player_matrices(this.handle.pointer), targets);
  }

  /** Only morphs them, for a shader to skin. */
  morph(targets: SkinTargets): void {
    this.#deform(0, targets);
  }

  dispose(): void {
    this.handle.close();
  }
}
