/** The bar along the top. */
import type { JSX } from 'preact';

import { jointMapText } from '../project/joint-map.js';
import { currentProject, openMannequin, redo, undo } from '../state/editing.js';
import { download, downloadJointMap } from '../state/files.js';
import { redoLabel, undoLabel } from '../state/session.js';
import { Button } from './controls.js';
import { pick } from './file-inputs.js';
import { type Choice, Menu } from './menu.js';

const OPENINGS: readonly Choice[] = [
  {
    label: 'Files',
    detail: 'A character, its textures or clips. They stay on this device.',
    run: () => pick('files'),
  },
  { label: 'A folder', detail: 'With all that is inside it', run: () => pick('folder') },
  { label: 'The mannequin', detail: 'Start again', run: openMannequin },
];

const MODELS: readonly Choice[] = [
  { label: '.glb', detail: 'For three.js, Blender and engines', run: () => download('glb') },
  { label: '.limber', detail: "For limber's own runtime", run: () => download('limber') },
];

const JOINT_MAP: Choice = {
  label: 'Joint map',
  detail: 'Your corrections, for the command line',
  run: downloadJointMap,
};

export function Bar(): JSX.Element {
  const downloads = jointMapText(currentProject()) ? [...MODELS, JOINT_MAP] : MODELS;
  return (
    <header class="bar row">
      <h1 class="row">
        <img src="icon.svg" alt="" width={30} height={30} />
        limber
      </h1>
      <p class="tagline grow name dim">Play, retarget and edit character animation</p>
      <Button
        icon="undo"
        look="quiet"
        hint={undoLabel.value ? `Undo: ${undoLabel.value}` : 'Undo'}
        isDisabled={!undoLabel.value}
        onPress={undo}
      />
      <Button
        icon="redo"
        look="quiet"
        hint={redoLabel.value ? `Redo: ${redoLabel.value}` : 'Redo'}
        isDisabled={!redoLabel.value}
        onPress={redo}
      />
      <Menu label="Open" icon="open" choices={OPENINGS} />
      <Menu label="Download" icon="download" look="primary" choices={downloads} />
    </header>
  );
}
