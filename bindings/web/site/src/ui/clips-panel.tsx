/** The clips: finding one, and editing it. */
import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';

import type { Build, Clip } from '../project/build.js';
import { freeName, matchesSearch } from '../project/names.js';
import { count, inSeconds } from '../project/words.js';
import { edit } from '../state/editing.js';
import { addMannequinClips } from '../state/files.js';
import * as view from '../state/view.js';
import { CutForm, RenameForm } from './clip-forms.js';
import { Button, Empty, Search } from './controls.js';
import { pick } from './file-inputs.js';
import type { IconName } from './icon.js';
import { Listbox } from './listbox.js';

type Form = 'rename' | 'cut';

function drop({ id, name }: Clip): void {
  edit(`Drop ${name}`, { kind: 'drop', clip: id }, `Dropped ${name}. Undo brings it back.`);
}

interface ToolsProps {
  clip: Clip;
  mirrorName: string;
  onForm: (form: Form) => void;
}

function Tools({ clip, mirrorName, onForm }: ToolsProps): JSX.Element {
  const { id, name } = clip;
  const tool = (icon: IconName, label: string, hint: string, run: () => void): JSX.Element => (
    <Button icon={icon} look="quiet" hint={hint} onPress={run}>
      {label}
    </Button>
  );
  return (
    <div class="section footer">
      <div class="tools" role="group" aria-label={`Edit ${name}`}>
        {tool('rename', 'Rename', 'Give it another name (F2)', () => onForm('rename'))}
        {tool('cut', 'Cut', 'Make a clip of a part of it', () => onForm('cut'))}
        {tool('mirror', 'Mirror', 'Make a copy with left and right exchanged', () =>
          edit(`Mirror ${name}`, { kind: 'mirror', clip: id, name: mirrorName }),
        )}
        {tool('loop', 'Loop', 'Make its end meet its start', () =>
          edit(`Loop ${name}`, { kind: 'loop', clip: id }, `${name} now ends as it starts.`),
        )}
        {tool('in-place', 'In place', 'Take out its travel over the ground', () =>
          edit(
            `Keep ${name} in place`,
            { kind: 'in-place', clip: id },
            `${name} now stays in place.`,
          ),
        )}
        {tool('drop', 'Drop', 'Leave it out (Delete)', () => drop(clip))}
      </div>
    </div>
  );
}

function NoClips({ build }: { build: Build }): JSX.Element {
  return (
    <Empty
      icon="clips"
      title="No clips yet"
      text="Drop clip files on the page. Those made for another skeleton are retargeted."
    >
      <Button icon="plus" onPress={() => pick('clips')}>
        Add clips
      </Button>
      {build.skeletons[0]?.body === 'humanoid' && (
        <Button look="primary" onPress={addMannequinClips}>
          Try the mannequin's clips
        </Button>
      )}
    </Empty>
  );
}

export function ClipsPanel({ build }: { build: Build }): JSX.Element {
  const search = useSignal('');
  const form = useSignal<Form | undefined>(undefined);
  const { clips } = build.figure;
  const clip = view.clip.value;

  // A search must not hide the clip that an edit or a file has just brought.
  useLayoutEffect(() => {
    form.value = undefined;
    if (clip && !matchesSearch(clip.name, search.value)) {
      search.value = '';
    }
  }, [clip, form, search]);

  if (!clip) {
    return <NoClips build={build} />;
  }
  const found = clips.filter(({ name }) => matchesSearch(name, search.value));
  const retargeted = new Set(
    build.skeletons.filter(({ use }) => use === 'retargeted').map(({ file }) => file.id),
  );
  const isUsed = (name: string): boolean => clips.some((each) => each.name === name);
  const formProps = {
    clip,
    isTaken: (name: string) => name !== clip.name && isUsed(name),
    onClose: () => {
      form.value = undefined;
      document.querySelector<HTMLElement>('[role=listbox]')?.focus();
    },
  };

  return (
    <>
      <div class="section">
        <div class="row">
          <Search label={`Search ${count(clips.length, 'clip')}`} text={search} />
          <Button icon="plus" onPress={() => pick('clips')}>
            Add clips
          </Button>
        </div>
      </div>
      <Listbox
        label="Clips"
        items={found}
        chosen={clip}
        onChoose={({ id }) => (view.chosenClip.value = id)}
        keys={{ F2: () => (form.value = 'rename'), Delete: () => drop(clip) }}
        show={(each) => (
          <>
            <span class="name grow" title={each.name}>
              {each.name}
            </span>
            {retargeted.has(each.file) && <span class="tag">retargeted</span>}
            {each.isLoop && <span class="tag plain">loop</span>}
            <span class="small figures dim">{inSeconds(each.seconds)}</span>
          </>
        )}
      />
      {found.length === 0 && <Empty icon="search" title="No such clip" text="Try fewer letters." />}
      {form.value === 'rename' && <RenameForm suggestion={clip.name} {...formProps} />}
      {form.value === 'cut' && (
        <CutForm suggestion={freeName(`${clip.name}_cut`, isUsed)} {...formProps} />
      )}
      {!form.value && (
        <Tools
          clip={clip}
          mirrorName={freeName(`${clip.name}_mirrored`, isUsed)}
          onForm={(which) => (form.value = which)}
        />
      )}
    </>
  );
}
