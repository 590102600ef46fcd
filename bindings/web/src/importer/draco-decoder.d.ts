/** The part that we use of Draco's decoder. The build wraps it, from the package draco3d. */

export interface DracoMesh {
  num_points(): number;
  num_faces(): number;
}

export interface DracoAttribute {
  readonly ptr: number;
  num_components(): number;
}

export interface DracoDecoder {
  DecodeArrayToMesh(bytes: Int8Array, size: number, mesh: DracoMesh): { ok(): boolean };
  GetAttributeByUniqueId(mesh: DracoMesh, id: number): DracoAttribute;
  GetTrianglesUInt32Array(mesh: DracoMesh, size: number, out: number): boolean;
  GetAttributeDataArrayForAllPoints(
    mesh: DracoMesh,
    attribute: DracoAttribute,
    type: number,
    size: number,
    out: number,
  ): boolean;
}

export type DracoType =
  'DT_INT8' | 'DT_UINT8' | 'DT_INT16' | 'DT_UINT16' | 'DT_UINT32' | 'DT_FLOAT32';

export interface DracoModule extends Readonly<Record<DracoType, number>> {
  readonly HEAPU8: Uint8Array;
  readonly Decoder: new () => DracoDecoder;
  readonly Mesh: new () => DracoMesh;
  _malloc(size: number): number;
  _free(pointer: number): void;
  destroy(object: DracoMesh): void;
}

export default function createDecoderModule(options: {
  wasmBinary: Uint8Array;
  printErr: (text: string) => void;
}): Promise<DracoModule>;
