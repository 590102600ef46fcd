/** Characters and crowds for three.js. */
export { Character, type CharacterOptions } from './three/character.js';
export { Crowd, type CrowdOptions } from './three/crowd.js';
export type { MaterialFactory } from './three/materials.js';
