import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Icon } from '../components/icon.js';
import { startImport } from './sheet-import.js';

function chooseSheet(file: File | undefined): void {
  if (!file) return;
  startImport(file);
  location.hash = '#/import';
}

// A file that misses the zone would be opened by the browser, in place of the page.
for (const type of ['dragover', 'drop'] as const)
  addEventListener(type, (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault());

export function DropZone(): VNode {
  const [isOver, setOver] = useState(false);
  return (
    <label
      class={isOver ? 'drop-zone over' : 'drop-zone'}
      onDragOver={() => setOver(true)}
      onDragLeave={() => setOver(false)}
      onDrop={({ dataTransfer }) => {
        setOver(false);
        chooseSheet(dataTransfer?.files[0]);
      }}
    >
      <Icon name="import" />
      <strong>Drop a sheet here, or choose one</strong> <small>CSV or Excel (.xlsx), one player a row</small>
      <input type="file" class="sr-only" onChange={({ currentTarget }) => chooseSheet(currentTarget.files?.[0])} />
    </label>
  );
}
