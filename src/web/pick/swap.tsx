// Swaps two players: by pressing one and then the other, with a finger or the keyboard, or by dragging one onto the other.

import type { ButtonHTMLAttributes, VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { Icon } from '../components/icon.js';
import { MarkerContent, MarkerRow, PitchDrawing } from '../lineup/pitch.js';
import { BENCH, type Entry, type Sheet } from '../lineup/sheet.js';

/** A pointer that moves less than this is a tap. */
const DRAG_PIXELS = 8;
/** A finger that moves up or down sooner than this scrolls the page. */
const HOLD_MS = 250;

interface Seat {
  readonly seat: string;
  readonly name: string;
}

export interface Swapping {
  /** The first of the two, once it has been pressed. */
  readonly chosen: Seat | undefined;
  /** The attributes of a button that stands for a player or a vacant place. */
  attributesOf(seat: Seat): ButtonHTMLAttributes;
}

export function useSwapping(onSwap: (one: string, other: string) => void): Swapping {
  const [chosen, setChosen] = useState<Seat>();
  const drag = useRef<{ x: number; y: number; at: number; hasMoved: boolean }>();

  function swap(one: string, other: string | undefined): void {
    setChosen(undefined);
    if (other && other !== one) onSwap(one, other);
  }

  function endDrag(button: HTMLElement): void {
    button.style.translate = '';
    button.classList.remove('dragged');
    // The click that ends a drag comes first, and is then known to be no tap.
    const ended = drag.current;
    setTimeout(() => {
      if (drag.current === ended) drag.current = undefined;
    });
  }

  const attributesOf = ({ seat, name }: Seat) => ({
    'data-seat': seat,
    'aria-pressed': chosen?.seat === seat,
    onClick() {
      if (drag.current?.hasMoved) return;
      if (chosen) swap(chosen.seat, seat);
      else setChosen({ seat, name });
    },
    onKeyDown: ({ key }: KeyboardEvent) => key === 'Escape' && setChosen(undefined),
    onPointerDown({ pageX, pageY, pointerId, currentTarget, button, timeStamp }: PointerEvent) {
      if (button !== 0) return;
      drag.current = { x: pageX, y: pageY, at: timeStamp, hasMoved: false };
      (currentTarget as HTMLElement).setPointerCapture(pointerId);
    },
    onPointerMove({ pageX, pageY, pointerId, currentTarget }: PointerEvent) {
      const button = currentTarget as HTMLElement;
      if (!drag.current || !button.hasPointerCapture(pointerId)) return;
      const [x, y] = [pageX - drag.current.x, pageY - drag.current.y];
      drag.current.hasMoved ||= Math.hypot(x, y) > DRAG_PIXELS;
      if (!drag.current.hasMoved) return;
      button.classList.add('dragged');
      button.style.translate = `${x}px ${y}px`;
    },
    onTouchMove(event: TouchEvent) {
      if (drag.current && event.cancelable && event.timeStamp - drag.current.at > HOLD_MS) event.preventDefault();
    },
    onPointerUp({ clientX, clientY, currentTarget }: PointerEvent) {
      endDrag(currentTarget as HTMLElement);
      if (!drag.current?.hasMoved) return;
      swap(seat, document.elementFromPoint(clientX, clientY)?.closest<HTMLElement>('[data-seat]')?.dataset.seat);
    },
    onPointerCancel: ({ currentTarget }: PointerEvent) => endDrag(currentTarget as HTMLElement),
  });
  return { chosen, attributesOf };
}

interface BoardProps {
  readonly sheet: Sheet;
  readonly swapping: Swapping;
  /** The ids of the players who are locked, and of those who are not playing. */
  readonly locked: readonly string[];
  readonly absent: readonly string[];
}

/** The pitch and the bench. A marker belongs to its place, so after a swap the focus is where it was. */
export function Board({ sheet, swapping, locked, absent }: BoardProps): VNode {
  function renderMarker(entry: Entry): VNode {
    const { id, place, rating } = entry;
    const [isLocked, isAbsent] = [locked.includes(id), absent.includes(id)];
    const facts = [
      place || (sheet.bench.includes(entry) && 'substitute'),
      isLocked && 'locked',
      isAbsent && 'not playing',
    ];
    return (
      <button
        type="button"
        class={`marker ${!id ? 'vacant' : isAbsent ? 'absent' : rating === null ? 'unrated' : ''}`}
        {...swapping.attributesOf(entry)}
      >
        <MarkerContent entry={entry} hasRating />
        <span class="sr-only"> {facts.filter(Boolean).join(', ')}</span>
        {isLocked && <Icon name="lock" />}
      </button>
    );
  }

  return (
    <fieldset aria-label="Pitch and bench">
      <PitchDrawing sheet={sheet} renderMarker={renderMarker}>
        {sheet.bench.length > 0 && <MarkerRow label={BENCH}>{sheet.bench.map(renderMarker)}</MarkerRow>}
      </PitchDrawing>
    </fieldset>
  );
}
