import { LimberError } from '../error.js';
import { Handle } from '../wasm/handle.js';
import { int } from '../wasm/layout.js';
import { destroy, pendingEvents, runtime } from './instance.js';
import { checkModel, type Model } from './model.js';
import { deliverEvents, PaletteSlot, Player, type PlayerOptions } from './player.js';
import { DUAL_QUAT_FLOATS, MATRIX_FLOATS } from './structs.js';

/** A row of the palette texture of shaders/skinning.glsl, which has 1024 RGBA texels. */
export const PALETTE_ROW_FLOATS = 4 * 1024;

const MOST_PLAYERS = 1 << 20;

export interface BatchOptions extends PlayerOptions {
  /** Fills the palette with dual quaternions, of 20 numbers each, and not with matrices. */
  readonly dualQuaternions?: boolean;
}

function checkCount(count: number, most: number): void {
  if (!Number.isInteger(count) || count < 0 || count > most) {
    throw new LimberError(
      'argument',
      `the number of characters must be a whole number from 0 to ${most}`,
    );
  }
}

/** Many players of one model, which are updated in one call into one buffer for the GPU. */
export class PlayerBatch {
  readonly players: readonly Player[];
  /** The list of the players' pointers. */
  readonly #handle: Handle;
  readonly #palette: Handle;
  readonly #capacity: number;
  readonly #bindCount: number;
  readonly #dualQuaternions: boolean;
  #count: number;

  constructor(model: Model, capacity: number, options: BatchOptions = {}) {
    checkModel(model);
    checkCount(capacity, MOST_PLAYERS);
    const { graph, rootMotion, inertial, dualQuaternions } = options;
    this.#capacity = this.#count = capacity;
    this.#bindCount = model.info.bindCount;
    this.#dualQuaternions = Boolean(dualQuaternions);
    this.#palette = Handle.own(
      'crowd',
      runtime.allocate(4 * this.#paletteFloats()),
      destroy.memory,
    );
    const players: Player[] = [];
    try {
      while (players.length < capacity) {
        const offset = 4 * MATRIX_FLOATS * this.#bindCount * players.length;
        const slot = dualQuaternions ? undefined : new PaletteSlot(this.#palette, offset);
        players.push(new Player(model, { graph, rootMotion, inertial, ...{ slot } }));
      }
      const list = runtime.allocate(int.size * Math.max(capacity, 1));
      players.forEach((player, index) =>
        int.write(runtime.memory, list + int.size * index, player.handle.pointer),
      );
      this.#handle = Handle.own(
        'crowd',
        list,
        destroy.memory,
        players.map(({ handle }) => handle),
      );
    } catch (error) {
      players.forEach((player) => player.dispose());
      this.#palette.close();
      throw error;
    }
    this.players = Object.freeze(players);
  }

  /** How many of the players are updated, from the first on. It starts as all of them. */
  get count(): number {
    return this.#count;
  }

  set count(count: number) {
    checkCount(count, this.#capacity);
    this.#count = count;
  }

  #paletteFloats(): number {
    const floats =
      this.#count * this.#bindCount * (this.#dualQuaternions ? DUAL_QUAT_FLOATS : MATRIX_FLOATS);
    return PALETTE_ROW_FLOATS * Math.max(1, Math.ceil(floats / PALETTE_ROW_FLOATS));
  }

  update(seconds: number): void {
    const list = this.#handle.pointer;
    const dualQuats = this.#dualQuaternions ? this.#palette.pointer : 0;
    runtime.c.web_update_players(list, this.#count, seconds, this.#bindCount, dualQuats);
    if (pendingEvents.length > 0) {
      const first = this.players[0]?.serial ?? 0;
      deliverEvents((serial) => this.players[(serial - first) | 0]);
    }
  }

  /**
   * The skinning matrices of the last update, player after player. Each is the top three rows.
   * It is padded to whole rows of 1024 RGBA texels. It is a view of the runtime's memory, which any
   * call into limber may move, so ask for it each time.
   */
  get palette(): Float32Array {
    return runtime.floatsAt(this.#palette.pointer, this.#paletteFloats());
  }

  dispose(): void {
    this.players.forEach((player) => player.dispose());
    this.#handle.close();
    this.#palette.close();
  }
}
