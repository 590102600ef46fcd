/** The two ways in for files: the browser's pickers, and a drop anywhere on the page. */
import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';

import { gatherDropped, gatherPicked } from '../files/gather.js';
import { takeFiles } from '../state/files.js';
import type { Intent } from '../worker/protocol.js';
import { Icon } from './icon.js';

type Picker = 'files' | 'folder' | 'clips';

export function pick(picker: Picker): void {
  document.getElementById(`pick-${picker}`)?.click();
}

/** It has no `accept`, since a phone greys out every extension that it does not know. */
function FileInput({ picker, intent }: { picker: Picker; intent: Intent }): JSX.Element {
  return (
    <input
      id={`pick-${picker}`}
      type="file"
      multiple
      hidden
      ref={(input) => void input?.toggleAttribute('webkitdirectory', picker === 'folder')}
      onChange={({ currentTarget: input }) => {
        takeFiles(gatherPicked(input), intent);
        input.value = ''; // or else picking the same file again is no change
      }}
    />
  );
}

function DropTarget(): JSX.Element {
  // Each element that the pointer crosses is entered before the last is left.
  const depth = useSignal(0);

  useEffect(() => {
    const stop = new AbortController();
    const onFiles = (
      type: 'dragenter' | 'dragleave' | 'dragover' | 'drop',
      handle?: (transfer: DataTransfer) => void,
    ): void => {
      const listener = (event: DragEvent): void => {
        if (event.dataTransfer?.types.includes('Files')) {
          event.preventDefault();
          handle?.(event.dataTransfer);
        }
      };
      addEventListener(type, listener, { signal: stop.signal });
    };
    onFiles('dragenter', () => depth.value++);
    onFiles('dragleave', () => (depth.value = Math.max(0, depth.value - 1)));
    onFiles('dragover');
    onFiles('drop', (transfer) => {
      depth.value = 0;
      takeFiles(gatherDropped(transfer), 'guess');
    });
    return () => stop.abort();
  }, [depth]);

  return (
    <div class="drop-target" hidden={depth.value === 0}>
      <Icon name="download" />
      <h2>Drop to open</h2>
      <p class="dim">A character, its textures, clip files, or a folder of them all.</p>
    </div>
  );
}

export function FileInputs(): JSX.Element {
  return (
    <>
      <FileInput picker="files" intent="guess" />
      <FileInput picker="folder" intent="guess" />
      <FileInput picker="clips" intent="clips" />
      <DropTarget />
    </>
  );
}
