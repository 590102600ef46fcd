/** The builds that undo and redo move among. */
import { computed, signal } from '@preact/signals';

import type { Build } from '../project/build.js';
import { emptyHistory, present, redoable, undoable } from '../project/history.js';

export const history = signal(emptyHistory<Build>());

/** Undefined only until the mannequin has loaded. */
export const build = computed(() => present(history.value));

export const undoLabel = computed(() => undoable(history.value)?.label);
export const redoLabel = computed(() => redoable(history.value)?.label);
