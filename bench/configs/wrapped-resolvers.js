import { useOnResolve } from '@envelop/on-resolve';

// A plugin that is called for every field.
export default { plugins: [useOnResolve(() => {})] };
