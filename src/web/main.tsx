// The page at `/`. It knows the server only through GraphQL and the import and export routes.

import { render } from 'preact';
import { Application } from './app.js';
import { ignoreDoubleTaps } from './components/double-tap.js';
import { Toasts } from './components/toast.js';
import { authoriseFooterLinks } from './footer.js';

ignoreDoubleTaps();
authoriseFooterLinks();
render(<Application />, document.getElementById('app') as HTMLElement);
render(<Toasts />, document.getElementById('messages') as HTMLElement);
