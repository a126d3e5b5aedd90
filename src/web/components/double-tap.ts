// Makes a double tap one action. By its second tap, the list may have moved another player's button under the finger.

const DOUBLE_TAP_MS = 400;
const DOUBLE_TAP_PIXELS = 24;

let lastTap: MouseEvent | undefined;

function isSecondTap({ timeStamp, clientX, clientY, detail }: MouseEvent): boolean {
  if (!lastTap || Math.hypot(clientX - lastTap.clientX, clientY - lastTap.clientY) > DOUBLE_TAP_PIXELS) return false;
  // A browser counts a mouse's clicks at its user's own speed, but not every browser counts taps.
  return detail > 1 || timeStamp - lastTap.timeStamp < DOUBLE_TAP_MS;
}

/** Ignores the tap that directly follows one on a submit button, or on an element with `data-once`. */
export function ignoreDoubleTaps(): void {
  addEventListener(
    'click',
    (event) => {
      if (event.detail === 0) return; // It came from the keyboard.
      if (isSecondTap(event)) {
        event.preventDefault();
        event.stopPropagation();
      } else lastTap = (event.target as Element).closest('[data-once], [type=submit]') ? event : undefined;
    },
    { capture: true },
  );
}
