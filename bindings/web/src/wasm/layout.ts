/**
 * How C's types lie in a module's memory. A struct is described by its fields, in the header's
 * order. limber only ever adds fields at the end, so a description may stop early.
 */
import { indexIn } from '../names.js';

/** Every field that we use is aligned to 4 bytes, except `bool`. */
export interface Layout<T> {
  readonly size: number;
  read(memory: DataView, at: number): T;
  write(memory: DataView, at: number, value: T): void;
}

export type ValueOf<L> = L extends Layout<infer T> ? T : never;

/** Also a pointer, or a `size_t`. */
export const int: Layout<number> = {
  size: 4,
  read: (memory, at) => memory.getInt32(at, true),
  write: (memory, at, value) => memory.setInt32(at, value, true),
};

export const float: Layout<number> = {
  size: 4,
  read: (memory, at) => memory.getFloat32(at, true),
  write: (memory, at, value) => memory.setFloat32(at, value, true),
};

export const bool: Layout<boolean> = {
  size: 1,
  read: (memory, at) => memory.getUint8(at) !== 0,
  write: (memory, at, value) => memory.setUint8(at, value ? 1 : 0),
};

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** The C string at an address. NULL gives an empty one. */
export function readText(memory: DataView, at: number): string {
  const bytes = new Uint8Array(memory.buffer);
  return at ? decoder.decode(bytes.subarray(at, bytes.indexOf(0, at))) : '';
}

/** A `const char *` that C has filled in. */
export const text: Layout<string> = {
  size: 4,
  read: (memory, at) => readText(memory, int.read(memory, at)),
  write: () => {
    throw new TypeError('text is passed as a pointer');
  },
};

export function enumeration<const Name extends string>(
  what: string,
  names: readonly Name[],
): Layout<Name> {
  return {
    size: 4,
    read: (memory, at) => names[indexIn(names, int.read(memory, at), what)] as Name,
    write: (memory, at, name) => int.write(memory, at, indexIn(names, name, what)),
  };
}

function floats<T extends readonly number[]>(count: T['length']): Layout<T> {
  return {
    size: 4 * count,
    read: (memory, at) => {
      const values = [];
      for (let i = 0; i < count; i++) {
        values.push(float.read(memory, at + 4 * i));
      }
      return values as unknown as T;
    },
    write: (memory, at, values) => new Float32Array(memory.buffer, at, count).set(values),
  };
}

export type Vec3 = readonly [x: number, y: number, z: number];
export type Vec4 = readonly [x: number, y: number, z: number, w: number];

export const vec3 = floats<Vec3>(3);
export const vec4 = floats<Vec4>(4);

/** Writing leaves alone the fields that are undefined. */
export function struct<Fields extends Record<string, Layout<unknown>>>(
  fields: Fields,
): Layout<{ readonly [Name in keyof Fields]: ValueOf<Fields[Name]> }> {
  type Value = { readonly [Name in keyof Fields]: ValueOf<Fields[Name]> };
  const align = (offset: number): number => (offset + 3) & ~3;
  let end = 0;
  const placed = Object.entries(fields).map(([name, layout]) => {
    const offset = layout === bool ? end : align(end);
    end = offset + layout.size;
    return { name, layout, offset };
  });
  return {
    size: align(end),
    read: (memory, at) =>
      Object.fromEntries(
        placed.map(({ name, layout, offset }) => [name, layout.read(memory, at + offset)]),
      ) as Value,
    write: (memory, at, value) => {
      for (const { name, layout, offset } of placed) {
        if (value[name] !== undefined) {
          layout.write(memory, at + offset, value[name]);
        }
      }
    },
  };
}
