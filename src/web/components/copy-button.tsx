import type { VNode } from 'preact';
import { Button } from './button.js';
import { toast, toastError } from './toast.js';

async function copy(text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    // Without TLS, as on a club's own network, there is no Clipboard API.
    const focused = document.activeElement as HTMLElement | null;
    const area = Object.assign(document.createElement('textarea'), { value: text, className: 'sr-only' });
    document.body.appendChild(area).select();
    const isCopied = document.execCommand('copy');
    area.remove();
    focused?.focus();
    if (!isCopied) throw new Error('This browser would not copy the text.');
  }
}

const STALE = new Error('What is on show is out of date, so it was neither copied nor printed.');

export function CopyButton({ text, isStale = false }: { text: string; isStale?: boolean }): VNode {
  return (
    <Button
      icon="copy"
      label="Copy as text"
      aria-disabled={isStale}
      onClick={() =>
        isStale ? toastError(STALE) : copy(text).then(() => toast('Copied, ready to paste.'), toastError)
      }
    />
  );
}

export function PrintButton({ isStale = false }: { isStale?: boolean }): VNode {
  return (
    <Button
      icon="print"
      label="Print"
      aria-disabled={isStale}
      onClick={() => (isStale ? toastError(STALE) : print())}
    />
  );
}
