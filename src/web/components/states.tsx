// A view's heading, and its loading, empty and error states.

import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { retryAll } from '../api/client.js';
import type { ApiError } from '../api/error.js';
import type { Live } from '../api/live.js';
import { Button } from './button.js';

let isFirstView = true;

/** Sets the document's title, and takes the focus as a new page would. `children` are the view's buttons. */
export function Heading(props: { title: string; detail?: string; children?: ComponentChildren }): VNode {
  const { title, detail, children } = props;
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    document.title = `${title} · Teamsheet`;
  }, [title]);
  useEffect(() => {
    if (!isFirstView) {
      heading.current?.focus({ preventScroll: true });
      scrollTo(0, 0);
    }
    isFirstView = false;
  }, []);
  return (
    <div class="heading">
      <div>
        <h1 ref={heading} tabIndex={-1}>
          {title}
        </h1>
        {detail !== undefined && <p class="muted">{detail || '\u00a0'}</p>}
      </div>
      {children && <div class="actions">{children}</div>}
    </div>
  );
}

/** With a `problem`, it shows that instead. */
export function Loading(props: { what: string; problem?: ApiError; onRetry?(): void }): VNode {
  const { what, problem, onRetry = retryAll } = props;
  if (problem) return <ProblemNote message={problem.message} onRetry={onRetry} />;
  return (
    <p class="empty loading" role="status">
      Loading {what}…
    </p>
  );
}

export function Empty({ children }: { children: ComponentChildren }): VNode {
  return (
    <p class="empty" role="status">
      {children}
    </p>
  );
}

export function NoPlayers({ title }: { title: string }): VNode {
  return (
    <>
      <Heading title={title} />
      <Empty>
        There are no players yet. <a href="#/roster">Start with the roster.</a>
      </Empty>
    </>
  );
}

export function ProblemNote({ message, title, onRetry }: { message: string; title?: string; onRetry?(): void }): VNode {
  return (
    <div class="note bad" role="alert">
      {title && <strong>{title}</strong>}
      <p>{message}</p>
      {onRetry && <Button label="Try again" onClick={onRetry} />}
    </div>
  );
}

/** Put this beside a result. It shows nothing unless the result could not be brought up to date. */
export function OutOfDate({ live: { data, problem, isStale } }: { live: Live<unknown> }): VNode | null {
  if (!data || !problem) return null;
  return (
    <div class="note warning" role="alert">
      <p>
        <strong>{isStale ? 'Out of date: this does not show your last change.' : 'This may be out of date.'}</strong>{' '}
        {problem.message}
      </p>
      <Button label="Try again" onClick={retryAll} />
    </div>
  );
}

/** Offers the newer result of `useHeld`. */
export function RosterChanged({ action, onClick }: { action: string; onClick(): void }): VNode {
  return (
    <div class="note warning screen-only" role="status">
      <p>The roster, or who is playing, has changed since this was worked out.</p>
      <Button icon="again" label={action} onClick={onClick} />
    </div>
  );
}

/** What to know before trusting a result. */
export function Notices({ notices }: { notices: readonly string[] }): VNode | null {
  if (notices.length === 0) return null;
  return (
    <ul class="note warning notices screen-only" aria-label="Notices">
      {notices.map((notice) => (
        <li key={notice}>{notice}</li>
      ))}
    </ul>
  );
}
