import type { GatewayContext, ServerOptions } from '../graphql/option-types.js';
import type { Resolvers } from '../graphql/resolver-types.js';
import type { ServiceOptions } from './upstream/services.js';

/** The default export of the file that the gateway's `--config` takes. */
export type GatewayServerOptions<Added extends object = object> = ServerOptions<
  GatewayContext & Added,
  Resolvers<GatewayContext & Added>
> &
  Pick<ServiceOptions<GatewayContext & Added>, 'headers' | 'forward' | 'aliases' | 'upstreams'> & {
    /** The same as `--guard`. */
    readonly guard?: boolean;
  };
