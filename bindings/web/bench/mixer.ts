/**
 * Poses the same characters with three.js's AnimationMixer and with limber, from one .glb file.
 * Each side goes from a time step to the skinning matrices that the renderer would upload.
 */
import { parseArgs } from 'node:util';

import { load, type Player } from 'limber';
import { Source } from 'limber/import';
import { Character, Crowd } from 'limber/three';
import * as THREE from 'three';
import { GLTFLoader, type GLTF } from 'three/addons/loaders/GLTFLoader.js';
import { clone } from 'three/addons/utils/SkeletonUtils.js';

const { values, positionals } = parseArgs({
  options: { quick: { type: 'boolean' } },
  allowPositionals: true,
});

const COUNT = values.quick ? 10 : 1000;
const STEP = 1 / 60;
const ROUNDS = values.quick ? 1 : 25;
const ROUND_MILLISECONDS = 15;
/** So long that a fade stays near its middle for the whole run. */
const FADE_SECONDS = 1e5;

interface Side {
  readonly name: string;
  frame(): void;
  /** Where the first character's joint is, in its own space. */
  jointPosition(joint: string): THREE.Vector3;
}

const startOf = (index: number): number => index * 0.0137;

/** One for each set of bones. Cloning makes a skeleton for each mesh, which would be unfair. */
function skeletonsOf(root: THREE.Object3D): THREE.Skeleton[] {
  const skeletons = new Map<string, THREE.Skeleton>();
  root.traverse((object) => {
    if (object instanceof THREE.SkinnedMesh) {
      skeletons.set(object.skeleton.bones.map((bone) => bone.id).join(), object.skeleton);
    }
  });
  return [...skeletons.values()];
}

function mixerSide(gltf: GLTF, clips: readonly string[]): Side {
  const characters = Array.from({ length: COUNT }, (_, index) => {
    const root = clone(gltf.scene);
    const mixer = new THREE.AnimationMixer(root);
    for (const clip of gltf.animations.filter(({ name }) => clips.includes(name))) {
      mixer
        .clipAction(clip)
        .setEffectiveWeight(1 / clips.length)
        .play().time = startOf(index) % clip.duration;
    }
    return { root, mixer, skeletons: skeletonsOf(root) };
  });
  return {
    name: 'AnimationMixer',
    frame() {
      for (const { root, mixer, skeletons } of characters) {
        mixer.update(STEP);
        root.updateMatrixWorld();
        skeletons.forEach((skeleton) => skeleton.update());
      }
    },
    jointPosition: (joint) =>
      characters[0]?.root
        .getObjectByName(THREE.PropertyBinding.sanitizeNodeName(joint))
        ?.getWorldPosition(new THREE.Vector3()) ?? new THREE.Vector3(NaN),
  };
}

/** Leaves a player where the mixer starts, and half way through a fade if there are two clips. */
function start(player: Player, clips: readonly string[], index: number): void {
  clips.forEach((clip, order) => {
    player.play(clip, { start: startOf(index), wrap: 'loop', fade: order * FADE_SECONDS });
  });
  player.setSpeed(0);
  player.update(FADE_SECONDS / 2);
  player.setSpeed(1);
}

const positionIn = (player: Player | undefined, joint: string): THREE.Vector3 =>
  new THREE.Vector3().fromArray(player?.jointMatrix(joint) ?? [], 12);

function characterSide(all: readonly Character[], clips: readonly string[]): Side {
  const characters = all.map((root, index) => {
    start(root.player, clips, index);
    return { root, skeletons: skeletonsOf(root) };
  });
  return {
    name: 'Character',
    frame() {
      for (const { root, skeletons } of characters) {
        root.update(STEP);
        root.updateMatrixWorld();
        skeletons.forEach((skeleton) => skeleton.update());
      }
    },
    jointPosition: (joint) => positionIn(all[0]?.player, joint),
  };
}

function crowdSide(crowd: Crowd, clips: readonly string[]): Side {
  crowd.players.forEach((player, index) => start(player, clips, index));
  return {
    name: 'Crowd',
    frame() {
      crowd.update(STEP);
      crowd.updateMatrixWorld();
    },
    jointPosition: (joint) => positionIn(crowd.players[0], joint),
  };
}

/** A time means nothing unless the sides do the same thing. */
function checkAgreement(sides: readonly Side[], joint: string, tolerance: number): void {
  sides.forEach((side) => side.frame());
  const [expected, ...others] = sides.map((side) => side.jointPosition(joint));
  if (!others.every((position) => expected && position.distanceTo(expected) < tolerance)) {
    throw new Error(
      `the sides put ${joint} in different places: ${JSON.stringify([expected, ...others])}`,
    );
  }
}

/** In microseconds for each character. */
function timeRound(side: Side): number {
  const started = performance.now();
  let frames = 0;
  do {
    side.frame();
    frames++;
  } while (performance.now() - started < ROUND_MILLISECONDS);
  return (1000 * (performance.now() - started)) / (frames * COUNT);
}

/** The sides take turns, and each keeps its best round, so other programs disturb them little. */
function report(title: string, sides: readonly Side[]): void {
  const rounds = Array.from({ length: ROUNDS }, () => sides.map(timeRound));
  const best = sides.map((_, side) => Math.min(...rounds.map((round) => round[side] ?? NaN)));
  console.log(title);
  best.forEach((time, side) => {
    const ratio =
      side > 0 ? `${((best[0] ?? NaN) / time).toFixed(1).padStart(7)} times as fast` : '';
    console.log(`  ${sides[side]?.name.padEnd(16) ?? ''}${time.toFixed(2).padStart(8)} µs${ratio}`);
  });
}

const [path = 'mannequin', ...clipFiles] = positionals;
const source = await Source.open(path, { clips: clipFiles });
const glb = source.toGlb();
const model = await load(glb, { textures: 'none' });
const gltf = await new GLTFLoader()
  .register(() => ({
    name: 'no textures',
    loadTexture: () => Promise.resolve(new THREE.Texture()),
  }))
  .parseAsync(glb.buffer, '');

const names =
  path === 'mannequin' && clipFiles.length === 0
    ? ['walk', 'run']
    : source.describe().clips.slice(source.describe().firstAddedClip);
const lastBone = model.joints[Math.max(...model.binds)]?.name ?? '';
const tolerance = (model.bounds.max[1] - model.bounds.min[1]) / 100;
console.log(
  `${COUNT} of ${path}, with ${model.joints.length} joints; three.js r${THREE.REVISION}, Node ${process.version}`,
);
for (const clips of [names.slice(0, 1), names.slice(0, 2)].slice(0, names.length)) {
  const characters = Array.from({ length: COUNT }, () => new Character(model, { skinning: 'gpu' }));
  const sides = [
    mixerSide(gltf, clips),
    characterSide(characters, clips),
    crowdSide(new Crowd(model, COUNT), clips),
  ];
  checkAgreement(sides, lastBone, tolerance);
  report(
    clips.length === 1 ? `Playing ${clips.join()}` : `Fading from ${clips.join(' to ')}`,
    sides,
  );
}
