/** Reads the start of a Draco mesh, as "Draco 3D Data Compression Bitstream" 2.2 lays it out. */

const MAGIC = 'DRACO';
const TRIANGULAR_MESH = 1;
const EDGEBREAKER = 1;
const HAS_METADATA = 0x80; // in the second byte of the flags

class Cursor {
  #at = 0;

  constructor(readonly bytes: Uint8Array) {}

  byte(): number {
    const byte = this.bytes[this.#at++];
    if (byte === undefined) {
      throw new RangeError('the header is cut short');
    }
    return byte;
  }

  /** LEB128, of at most five bytes. */
  varint(): number {
    let value = 0;
    for (let shift = 0; shift < 35; shift += 7) {
      const byte = this.byte();
      value += (byte & 0x7f) * 2 ** shift;
      if (byte < 0x80) {
        return value;
      }
    }
    throw new RangeError('a number is too long');
  }

  skip(count: number): void {
    this.#at += count;
  }
}

function skipMetadata(cursor: Cursor): void {
  for (let entries = cursor.varint(); entries > 0; entries--) {
    cursor.skip(cursor.byte());
    cursor.skip(cursor.varint());
  }
  for (let children = cursor.varint(); children > 0; children--) {
    cursor.skip(cursor.byte());
    skipMetadata(cursor);
  }
}

function readCount(cursor: Cursor): number | undefined {
  const magic = String.fromCharCode(...Array.from(MAGIC, () => cursor.byte()));
  const [major, minor, type, method] = [cursor.byte(), cursor.byte(), cursor.byte(), cursor.byte()];
  if (magic !== MAGIC || major !== 2 || minor < 2 || type !== TRIANGULAR_MESH) {
    return undefined;
  }
  cursor.skip(1);
  if (cursor.byte() & HAS_METADATA) {
    for (let attributes = cursor.varint(); attributes > 0; attributes--) {
      cursor.varint();
      skipMetadata(cursor);
    }
    skipMetadata(cursor);
  }
  cursor.skip(method === EDGEBREAKER ? 1 : 0);
  return Math.min(Math.max(cursor.varint(), cursor.varint()), 2 ** 32 - 1);
}

/** The larger of the numbers of vertices and of triangles, which the decoder would take on trust. */
export function statedCount(bytes: Uint8Array): number | undefined {
  try {
    return readCount(new Cursor(bytes));
  } catch {
    return undefined;
  }
}
