// Runs the mutations of one request.

import { apiError, type Locate, type PointerPath, toApiError } from '../errors.js';
import type { Mutation } from '../model/types.js';
import type { LocalIds } from '../request/document.js';
import type { RequestState } from '../request-state.js';

/** The state of one attempt at a write, inside its transaction. */
export interface WriteState extends RequestState {
  readonly runner: MutationRunner;
  readonly localIds: LocalIds;
}

/** Records which part of the document each mutation came from, for error pointers. */
export class MutationRunner {
  private readonly locators: Locate[] = [];

  constructor(private readonly afterMutation?: (context: never) => unknown) {}

  async run(
    { context, query }: RequestState,
    mutation: Mutation,
    target: Parameters<Mutation['run']>[1],
    locateInput: Locate,
  ): Promise<unknown> {
    const locate: Locate = (path) => locateInput(mutation.inputPath(path));
    const step = this.locators.push(locate) - 1;
    try {
      return await mutation.run(context, target, { alias: `step${step}`, include: query.include });
    } catch (error) {
      throw toApiError(error, locate);
    } finally {
      await this.afterMutation?.(context as never);
    }
  }

  /** Adds pointers to an error from the end of the transaction, if its `path` has the alias of one of these calls. */
  locateError(error: unknown): unknown {
    const step = (error as { path?: PointerPath } | null)?.path?.[0];
    const locate = typeof step === 'string' && this.locators[Number(step.replace('step', '') || Number.NaN)];
    return locate ? toApiError(error, locate) : error;
  }
}

/** Throws unless the schema has the mutation and the caller may run it. */
export function authorise(
  { context }: RequestState,
  mutation: Mutation | undefined,
  what: string,
  pointer?: PointerPath,
): Mutation {
  if (!mutation) throw apiError(403, `${what} is not supported`, { pointer });
  try {
    mutation.authorize?.(context);
  } catch (error) {
    throw toApiError(error, () => ({ pointer }));
  }
  return mutation;
}
