/** Line drawings, on a grid of 24. */
import type { JSX } from 'preact';

const RING = 'M12 3a9 9 0 1 0 0 18a9 9 0 0 0 0-18z';

const PATHS = {
  bones: 'M6.5 17.5l3.5-9 9-3.5-3.5 9zM4.5 17.5a2 2 0 1 0 0 4a2 2 0 0 0 0-4zM10 8.5l5.5 5.5',
  clips: 'M5 4h14a2 2 0 0 1 2 2v12a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2V6a2 2 0 0 1 2-2zM10 9v6l5-3z',
  close: 'M6 6l12 12M18 6L6 18',
  crowd:
    'M9 5a3 3 0 1 0 0 6a3 3 0 0 0 0-6zM3 20a6 6 0 0 1 12 0M16 5.3a3 3 0 0 1 0 5.4M18 14.8a6 6 0 0 1 3 5.2',
  cut: 'M6 4a2.5 2.5 0 1 0 0 5a2.5 2.5 0 0 0 0-5zM6 15a2.5 2.5 0 1 0 0 5a2.5 2.5 0 0 0 0-5zM8 8l12 10M8 16L20 6',
  done: `${RING}M8 12.5l3 3 5-6.5`,
  download: 'M12 4v11M7.5 10.5L12 15l4.5-4.5M5 20h14',
  drop: 'M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13M10 11v5M14 11v5',
  error: `${RING}M12 7.5v5.5M12 16.5v.01`,
  frame: 'M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5M12 11a1 1 0 1 0 0 2a1 1 0 0 0 0-2z',
  'in-place': 'M12 21c-4-4-7-7-7-11a7 7 0 0 1 14 0c0 4-3 7-7 11zM12 8a2 2 0 1 0 0 4a2 2 0 0 0 0-4z',
  loop: 'M4 12v-1a4 4 0 0 1 4-4h11M16 4l3 3-3 3M20 12v1a4 4 0 0 1-4 4H5M8 20l-3-3 3-3',
  map: 'M12 3a2 2 0 1 0 0 4a2 2 0 0 0 0-4zM4 9l8 1.5L20 9M12 10.5V15M8 21l4-6 4 6',
  mirror: 'M12 3v2M12 8.5v2M12 13.5v2M12 19v2M8.5 7v10H2.5zM15.5 7v10h6z',
  morphs: `${RING}M9 9.5v1M15 9.5v1M8.5 14.5a4.5 4.5 0 0 0 7 0`,
  open: 'M3 7a2 2 0 0 1 2-2h4l2 2.5h8a2 2 0 0 1 2 2V17a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2z',
  pause: 'M7 6h2.5v12H7zM14.5 6H17v12h-2.5z',
  play: 'M8.5 5.5v13l10-6.5z',
  playhead: 'M8 4h8v4l-4 4-4-4zM12 12v8M4 16h4M16 16h4',
  plus: 'M12 5v14M5 12h14',
  redo: 'M15 5l5 5-5 5M20 10H9a4.5 4.5 0 0 0 0 9h2',
  rename: 'M4 20l1-4.5L16 4.5l3.5 3.5-11 11zM13.5 7l3.5 3.5',
  search: 'M11 4a6.5 6.5 0 1 0 0 13a6.5 6.5 0 0 0 0-13zM15.7 15.2L20 19.5',
  undo: 'M9 5l-5 5 5 5M4 10h11a4.5 4.5 0 0 1 0 9h-2',
  warnings: 'M12 4l9.5 16h-19zM12 10v4.5M12 17.3v.01',
  weights: 'M12 3c4 4.5 6.5 7.5 6.5 11.5a6.5 6.5 0 0 1-13 0C5.5 10.5 8 7.5 12 3zM5.5 14.5h13',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
