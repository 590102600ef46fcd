import assert from 'node:assert/strict';
import { test } from 'node:test';

import { load } from 'limber';
import { Source } from 'limber/import';
import { Character, Crowd } from 'limber/three';
import * as THREE from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';

import { armFiles, bentCorners, cornerVertices } from './arm.js';
import { assertNear } from './support.js';

const arm = await load('arm.gltf', { files: armFiles() });

function hitsOn(object: THREE.Object3D, x: number, y: number): THREE.Intersection[] {
  object.updateMatrixWorld();
  return new THREE.Raycaster(
    new THREE.Vector3(x, y, 9),
    new THREE.Vector3(0, 0, -1),
  ).intersectObject(object);
}

test("every joint of the mannequin is where three.js's own mixer puts it", async () => {
  const glb = (await Source.open('mannequin')).toGlb();
  const [model, gltf] = await Promise.all([load(glb), new GLTFLoader().parseAsync(glb.buffer, '')]);
  const character = new Character(model);
  const mixer = new THREE.AnimationMixer(gltf.scene);
  assert.ok(gltf.animations.length >= 4);
  for (const clip of gltf.animations) {
    for (const time of [0.13, 0.5, 0.91].map((share) => share * clip.duration)) {
      mixer.stopAllAction().clipAction(clip).play();
      mixer.setTime(time);
      character.play(clip.name, { start: time });
      character.update(0);
      for (const { name } of model.joints.filter(({ kind }) => kind === 'bone')) {
        const expected = gltf.scene.getObjectByName(name)?.getWorldPosition(new THREE.Vector3());
        assertNear(character.joint(name).position.toArray(), expected?.toArray() ?? []);
      }
    }
  }
});

for (const skinning of ['gpu', 'cpu'] as const) {
  test(`with ${skinning} skinning, three.js sees the posed mesh`, () => {
    const character = new Character(arm, { skinning });
    const [mesh] = character.meshes;
    assert.ok(mesh);
    character.position.x = 10;
    assert.equal(hitsOn(character, 10.9, 1.9).length, 1);

    character.play('bend');
    character.player.setMorph('wide', 1);
    character.update(0.9);
    const corners = cornerVertices(arm).flatMap((vertex) =>
      mesh.getVertexPosition(vertex, new THREE.Vector3()).toArray(),
    );
    assertNear(corners, bentCorners(0.9, 1));
    assert.deepEqual(
      [hitsOn(character, 10.9, 1.9).length, hitsOn(character, 9.3, 2.5).length],
      [0, 1],
    );
    assert.ok(
      new THREE.Box3().setFromObject(character).containsPoint(new THREE.Vector3(9.3, 2.5, 0)),
    );
  });
}

test('root motion moves a character and a crowd in their own spaces', () => {
  const character = new Character(arm, { rootMotion: 'travel' });
  character.rotation.y = Math.PI / 2;
  character.scale.setScalar(3);
  character.updateMatrix();
  const crowd = new Crowd(arm, 2, { rootMotion: 'travel' });
  crowd.setMatrixAt(1, character.matrix);
  character.play('travel');
  crowd.players[1]?.play('travel');
  character.update(0.25);
  crowd.update(0.25);
  assertNear(character.position.toArray(), [1.5, 0, 0]);
  assertNear(crowd.getMatrixAt(1, new THREE.Matrix4()).elements.slice(12, 15), [1.5, 0, 0]);
  assert.ok(crowd.getMatrixAt(0, new THREE.Matrix4()).equals(new THREE.Matrix4()));

  character.followsRootMotion = false;
  character.update(0.25);
  assertNear(character.position.toArray(), [1.5, 0, 0]);
});

test('a ray picks one of a crowd', () => {
  const crowd = new Crowd(arm, 3);
  crowd.players.forEach((_, index) =>
    crowd.setMatrixAt(index, new THREE.Matrix4().makeTranslation(5 * index, 0, 0)),
  );
  assert.deepEqual(
    hitsOn(crowd, 10.5, 1).map((hit) => hit.instanceId),
    [2],
  );
  crowd.count = 2;
  assert.deepEqual(hitsOn(crowd, 10.5, 1), []);
});
