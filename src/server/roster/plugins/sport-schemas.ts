// Gives Yoga the schema of the roster's sport. Each sport's schema passes through the user's plugins once, so that
// those which wrap resolvers or replace the schema apply on every surface.

import type { ExecutionResult, GraphQLSchema } from 'graphql';
import { memoized } from '../../../domain/memoized.js';
import type { Sport } from '../../../domain/sport/sport.js';
import { requestContextOf } from '../../../graphql/user-context.js';
import type { Store } from '../../../store/store.js';
import { storedResponse } from '../../../store/write/idempotency.js';
import { type ServerPlugin, TRANSPORT } from '../../graphql/context.js';

export class SportSchemas {
  /** The schema that Yoga has now. */
  current: GraphQLSchema;
  /** The sport of `current`. Undefined if a plugin threw on that schema, so that later plugins have not seen it. */
  private sport: Sport | undefined;
  private setSchema: (schema: GraphQLSchema) => void = () => {};
  /** By an operation's context, the sport that it is validated under. */
  private readonly sports = new WeakMap<object, Sport | undefined>();

  constructor(
    private readonly store: Store,
    private readonly build: (sport: Sport) => GraphQLSchema,
  ) {
    const { sport } = store.sport.last;
    this.sport = sport;
    this.current = build(sport);
  }

  readonly schemaFor = memoized((sport: Sport): GraphQLSchema => {
    this.switchTo(sport);
    return this.current;
  });

  sportOf(context: object): Sport | undefined {
    return this.sports.get(context);
  }

  useCurrentSport(): ServerPlugin {
    return {
      onPluginInit: ({ setSchema }) => {
        this.setSchema = setSchema;
        setSchema(this.current);
      },
      onSchemaChange: ({ schema }) => {
        this.current = schema;
      },
      onEnveloped: ({ context }) => {
        this.switchTo(this.store.sport.last.sport);
        if (context) this.sports.set(context, this.sport);
      },
      onContextBuilding: ({ context }) => {
        context[TRANSPORT].isValid = true;
      },
      onParams: ({ paramsHandler, setParamsHandler }) =>
        setParamsHandler(async (payload) => {
          const transport = payload.context[TRANSPORT];
          transport.isValid = false;
          const result = await paramsHandler(payload);
          if (transport.isValid) return result;

          // An invalid operation sends no statement, so a change of sport would go unnoticed. Such a change may also
          // have invalidated a write whose response is stored under its idempotency key.
          const { idempotencyKey, deadline } = requestContextOf(payload.context);
          const { reader, sport } = this.store;
          const stored =
            idempotencyKey && (await deadline.race(storedResponse<ExecutionResult>(reader, idempotencyKey)));
          if (stored) return stored.answer;
          sport.invalidate();
          const latest = await sport.current(deadline).catch(() => undefined);
          return !latest || latest.sport === this.sportOf(payload.context) ? result : paramsHandler(payload);
        }),
    };
  }

  private switchTo(sport: Sport): void {
    if (sport === this.sport) return;
    this.sport = undefined;
    this.current = this.build(sport);
    this.setSchema(this.current);
    this.sport = sport;
  }
}
