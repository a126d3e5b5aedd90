import type { VNode } from 'preact';

const PATHS = {
  brand: 'M12 5.5v.01M12 18.5v.01M5.5 12v.01M18.5 12v.01',
  roster: 'M9 6h11M9 12h11M9 18h11M4 6h.5M4 12h.5M4 18h.5',
  pick: 'M5 3h14v18H5zM5 12h14M9 3v3h6V3M9 21v-3h6v3',
  sides: 'M12 4v16M8 20h8M5 7h14M5 7l-3 7h6zM19 7l-3 7h6z',
  teams: 'M9 4 3 7l2 4 2-1v10h10V10l2 1 2-4-6-3a3 3 0 0 1-6 0z',
  import: 'M12 15V4M7 9l5-5 5 5M4 15v5h16v-5',
  export: 'M12 4v11M7 10l5 5 5-5M4 15v5h16v-5',
  add: 'M12 5v14M5 12h14',
  remove: 'M6 6l12 12M18 6 6 18',
  edit: 'M4 20l1-4L16 5l3 3L8 19zM14 7l3 3',
  lock: 'M6 11h12v9H6zM9 11V7a3 3 0 0 1 6 0v4',
  copy: 'M9 9h11v11H9zM5 15H4V4h11v1',
  print: 'M7 8V3h10v5M7 17H4V8h16v9h-3M7 14h10v7H7z',
  time: 'M12 21a8 8 0 1 0 0-16 8 8 0 0 0 0 16zM12 9v4l3 2M9 2h6',
  swap: 'M7 20V5M3 9l4-4 4 4M17 4v15M13 15l4 4 4-4',
  undo: 'M9 5 4 10l5 5M4 10h10a5 5 0 0 1 0 10h-3',
  again: 'M20 5v5h-5M19.5 10a8 8 0 1 0 .3 4',
};

export type IconName = keyof typeof PATHS;

/** It is hidden from screen readers, so put it beside text or in a labelled element. */
export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
