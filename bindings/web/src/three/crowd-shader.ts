/** Teaches three.js's own materials to skin each instance from its part of one palette. */
import type * as THREE from 'three';

import skinning from './skinning-glsl.js';

export interface CrowdSkin {
  readonly palette: THREE.IUniform<THREE.Texture>;
  readonly bindCount: number;
  readonly hasEightWeights: boolean;
  readonly hasDualQuaternions: boolean;
}

function declarations({ bindCount, hasEightWeights, hasDualQuaternions }: CrowdSkin): string {
  const more = hasEightWeights ? 'uvec4(lmb_more_binds), lmb_more_weights,' : '';
  return `
    #define LMB_PALETTE_TEXTURE
    #define LMB_FIRST_BIND gl_InstanceID * ${bindCount}
    ${hasDualQuaternions ? '#define LMB_DUAL_QUATERNION' : ''}
    ${skinning}
    attribute vec4 lmb_binds;
    attribute vec4 lmb_weights;
    ${hasEightWeights ? 'attribute vec4 lmb_more_binds; attribute vec4 lmb_more_weights;' : ''}
    ${hasDualQuaternions ? 'attribute float lmb_share;' : 'const float lmb_share = 0.0;'}
    mat3x4 lmb_skin_instance() {
      return lmb_skin(uvec4(lmb_binds), lmb_weights, ${more} lmb_share);
    }`;
}

const SKIN_NORMAL = `
  objectNormal = lmb_normal(lmb_model_from_mesh, objectNormal);
  #ifdef USE_TANGENT
    objectTangent = vec4(objectTangent, 0.0) * lmb_model_from_mesh;
  #endif`;

export function skinWithPalette<M extends THREE.Material>(material: M, skin: CrowdSkin): M {
  const earlier = material.onBeforeCompile.bind(material);
  const earlierKey = material.customProgramCacheKey();
  material.onBeforeCompile = (shader, renderer) => {
    earlier(shader, renderer);
    shader.uniforms.lmb_palette = skin.palette;
    shader.vertexShader = shader.vertexShader
      .replace('#include <skinning_pars_vertex>', () => declarations(skin))
      .replace(/void\s+main\s*\(\s*\)\s*{/, '$& mat3x4 lmb_model_from_mesh = lmb_skin_instance();')
      .replace('#include <skinnormal_vertex>', SKIN_NORMAL)
      .replace(
        '#include <skinning_vertex>',
        'transformed = lmb_position(lmb_model_from_mesh, transformed);',
      );
  };
  material.customProgramCacheKey = () =>
    ['limber', skin.bindCount, skin.hasEightWeights, skin.hasDualQuaternions, earlierKey].join();
  material.needsUpdate = true;
  return material;
}
