/** Puts the page together, and opens the mannequin. */
import { render } from 'preact';

import { openMannequin } from './state/editing.js';
import { Bar } from './ui/bar.js';
import { FileInputs } from './ui/file-inputs.js';
import { Panel } from './ui/panel.js';
import { onShortcut } from './ui/shortcuts.js';
import { StageArea } from './ui/stage-area.js';

document.body.replaceChildren();
render(
  <div class="page">
    <Bar />
    <StageArea />
    <Panel />
    <FileInputs />
  </div>,
  document.body,
);
addEventListener('keydown', onShortcut);
openMannequin();
