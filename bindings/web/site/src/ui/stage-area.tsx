/** The stage, with all that floats over it. */
import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';

import type { Figure } from '../project/build.js';
import { fileName } from '../project/names.js';
import { count, threeFigures } from '../project/words.js';
import type { Stage } from '../stage/stage.js';
import { WEIGHT_COLORS } from '../stage/weights.js';
import * as joints from '../state/joints.js';
import { notice } from '../state/notice.js';
import { history } from '../state/session.js';
import { progress } from '../state/tasks.js';
import * as view from '../state/view.js';
import { Button } from './controls.js';
import { pick } from './file-inputs.js';
import { Notices } from './notices.js';
import { Transport } from './transport.js';
import { Viewport } from './viewport.js';

function Caption({ figure }: { figure: Figure }): JSX.Element {
  const facts = [
    count(figure.joints.length, 'joint'),
    figure.triangleCount > 0 ? count(figure.triangleCount, 'triangle') : 'no mesh',
    `${threeFigures(figure.height)} ${figure.isUnitless ? 'units' : 'm'} tall`,
  ];
  return (
    <div class="caption grow">
      <h2 class="name">{fileName(figure.file.path)}</h2>
      <ul class="facts">
        {facts.map((fact) => (
          <li key={fact}>{fact}</li>
        ))}
      </ul>
    </div>
  );
}

function Switches({ onReset }: { onReset: () => void }): JSX.Element {
  return (
    <div class="switches glass row" role="group" aria-label="View">
      <Button
        icon="bones"
        look="quiet"
        isPressed={joints.showsBones.value}
        isDisabled={joints.mustShowBones.value || joints.showsCrowd.value}
        onPress={() => (view.showBones.value = !view.showBones.value)}
      >
        Bones
      </Button>
      <Button
        icon="weights"
        look="quiet"
        isPressed={joints.showsWeights.value}
        isDisabled={!joints.canShowWeights.value}
        onPress={() => (view.showWeights.value = !view.showWeights.value)}
      >
        Weights
      </Button>
      <Button icon="frame" look="quiet" hint="Reset the view" onPress={onReset} />
    </div>
  );
}

function Legend(): JSX.Element | null {
  const joint = joints.markedJoint.value;
  return joint && joints.showsWeights.value ? (
    <p class="legend glass row small">
      <span class="name">Weights of {joint.name}</span>
      <span class="dim">0</span>
      <span
        class="ramp"
        style={{ background: `linear-gradient(90deg, ${WEIGHT_COLORS.join()})` }}
      />
      <span class="dim">1</span>
    </p>
  ) : null;
}

/** It is there until the visitor has done something, and gives way to any message. */
function Invitation(): JSX.Element | null {
  const isIdle = !notice.value && !progress.value && view.tab.value === 'clips';
  return isIdle && history.value.entries.length === 1 ? (
    <div class="invitation glass">
      <h2>Bring your own character</h2>
      <p class="dim">
        Drop it here with any clips: glTF, FBX, Collada, BVH, VRM and more. Your files never leave
        this device.
      </p>
      <div class="row">
        <Button icon="open" onPress={() => pick('files')}>
          Open your own
        </Button>
      </div>
    </div>
  ) : null;
}

export function StageArea(): JSX.Element {
  const stage = useSignal<Stage | undefined>(undefined);
  const figure = view.figure.value;
  const clip = view.clip.value;
  return (
    <main class="stage">
      <Viewport stage={stage} />
      <div class="overlay">
        <div class="row">
          {figure && <Caption figure={figure} />}
          {figure && <Switches onReset={() => stage.value?.orbit.reset()} />}
        </div>
        <Invitation />
        <Notices />
        <Legend />
        {clip && <Transport clip={clip} />}
      </div>
    </main>
  );
}
