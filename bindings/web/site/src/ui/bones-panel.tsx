/** The skeleton as a list, and the edits that change the whole character. */
import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';

import type { Build } from '../project/build.js';
import { matchesSearch } from '../project/names.js';
import { count } from '../project/words.js';
import { edit } from '../state/editing.js';
import { markedJoint, pickJoint } from '../state/joints.js';
import { Button, Empty, Search } from './controls.js';
import { Listbox } from './listbox.js';

function CharacterEdits({ build }: { build: Build }): JSX.Element {
  const height = Number(build.figure.height.toPrecision(3));
  return (
    <form
      class="section footer"
      onSubmit={(event) => {
        event.preventDefault();
        const metres = Number(new FormData(event.currentTarget).get('height'));
        edit('Set the height', { kind: 'height', metres });
      }}
    >
      <div class="row ends">
        <label class="field">
          <span>Height (m)</span>
          <input
            key={height}
            type="number"
            name="height"
            min="0.001"
            step="any"
            required
            defaultValue={height}
          />
        </label>
        <button type="submit">Resize</button>
        <Button
          hint="For a character that lies down or faces away"
          isDisabled={build.skeletons[0]?.body === 'none'}
          onPress={() => edit('Stand upright', { kind: 'upright' })}
        >
          Stand upright
        </Button>
      </div>
    </form>
  );
}

export function BonesPanel({ build }: { build: Build }): JSX.Element {
  const search = useSignal('');
  const { joints } = build.figure;
  const found = joints.filter(({ name }) => matchesSearch(name, search.value));
  return (
    <>
      <div class="section">
        <div class="row">
          <Search label={`Search ${count(joints.length, 'joint')}`} text={search} />
        </div>
        <p class="spare small dim">
          Choose a joint, here or on the stage, to see the skin that it moves.
        </p>
      </div>
      <Listbox
        label="Joints"
        items={found}
        chosen={markedJoint.value}
        onChoose={(joint) => pickJoint(joints.indexOf(joint))}
        show={({ name, depth }) => (
          <span class="name joint-name" style={{ '--depth': search.value ? 0 : depth }}>
            {name}
          </span>
        )}
      />
      {found.length === 0 && (
        <Empty icon="search" title="No such joint" text="Try fewer letters." />
      )}
      <CharacterEdits build={build} />
    </>
  );
}
