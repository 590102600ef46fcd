import * as THREE from 'three';

import type { Model } from '../runtime/model.js';
import type { Material } from '../runtime/types.js';
import type { Shared } from './shared.js';

/** Gives the material to use for one that limber made. It is disposed of with its owner. */
export type MaterialFactory = (
  made: THREE.MeshStandardMaterial | THREE.MeshBasicMaterial,
) => THREE.Material;

function makeMaterial(
  material: Material,
  shared: Shared,
): THREE.MeshStandardMaterial | THREE.MeshBasicMaterial {
  const [red, green, blue, opacity] = material.color;
  const common = {
    name: material.name,
    color: new THREE.Color().setRGB(red, green, blue, THREE.LinearSRGBColorSpace),
    opacity,
    map: shared.texture(material.colorTexture, THREE.SRGBColorSpace),
    vertexColors: shared.attributes.has('color'),
    side: material.doubleSided ? THREE.DoubleSide : THREE.FrontSide,
    transparent: material.alphaMode === 'blend',
    depthWrite: material.alphaMode !== 'blend',
    alphaTest: material.alphaMode === 'cutout' ? material.alphaCutoff : 0,
  };
  if (material.unlit) {
    return new THREE.MeshBasicMaterial(common);
  }
  const metalRough = shared.texture(material.metalRoughTexture, THREE.NoColorSpace);
  // With no tangents three.js derives them, taking v to run up the image. Ours runs down.
  const greenSign = shared.attributes.has('tangent') ? 1 : -1;
  return new THREE.MeshStandardMaterial({
    ...common,
    roughness: material.roughnessFactor,
    metalness: material.metalnessFactor,
    roughnessMap: metalRough,
    metalnessMap: metalRough,
    emissive: new THREE.Color().setRGB(...material.emission, THREE.LinearSRGBColorSpace),
    emissiveMap: shared.texture(material.emissionTexture, THREE.SRGBColorSpace),
    normalMap: shared.texture(material.normalTexture, THREE.NoColorSpace),
    normalScale: new THREE.Vector2(material.normalScale, greenSign * material.normalScale),
    aoMap: shared.texture(material.occlusionTexture, THREE.NoColorSpace),
    aoMapIntensity: material.occlusionStrength,
  });
}

/** One for each of the model's. */
export function makeMaterials(
  model: Model,
  shared: Shared,
  replace: MaterialFactory = (made) => made,
): THREE.Material[] {
  return model.materials.map((material) => replace(makeMaterial(material, shared)));
}
