// A view's heading, and its loading, empty and error states.

import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { ApiError } from '../api/error.js';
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
export function Loading({ what, problem, onRetry }: { what: string; problem?: ApiError; onRetry?(): void }): VNode {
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
