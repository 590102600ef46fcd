import { LimberError } from '../error.js';
import type { Pointer } from './module.js';

interface Shared {
  users: number;
  readonly destroy: () => void;
}

function release(shared: Shared): void {
  if (--shared.users === 0) {
    shared.destroy();
  }
}

const forgotten = new FinalizationRegistry(release);

/**
 * One user's hold on an object in C. The object is destroyed when its last handle is closed or
 * collected, so no order of disposal can leave a pointer dangling.
 */
export class Handle {
  #pointer: Pointer;
  readonly #what: string;
  readonly #shared: Shared;

  private constructor(what: string, pointer: Pointer, shared: Shared) {
    this.#what = what;
    this.#pointer = pointer;
    this.#shared = shared;
    shared.users++;
    forgotten.register(this, shared, this);
  }

  /** `needs` are the objects that must outlive this one. */
  static own(
    what: string,
    pointer: Pointer,
    destroy: (pointer: Pointer) => void,
    needs: readonly Handle[] = [],
  ): Handle {
    const held = needs.map((handle) => handle.#shared);
    held.forEach((shared) => shared.users++);
    return new Handle(what, pointer, {
      users: 0,
      destroy: () => {
        destroy(pointer);
        held.forEach(release);
      },
    });
  }

  get pointer(): Pointer {
    if (!this.#pointer) {
      throw new LimberError('argument', `the ${this.#what} has been disposed of`);
    }
    return this.#pointer;
  }

  close(): void {
    if (this.#pointer) {
      this.#pointer = 0;
      forgotten.unregister(this);
      release(this.#shared);
    }
  }
}
