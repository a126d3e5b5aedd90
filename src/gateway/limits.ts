// Limits on one operation's upstream requests.

export interface GatewayLimits {
  /** For one operation. */
  readonly requests: number;
  readonly bytes: number;
  readonly concurrency: number;
  readonly operationTimeoutMs: number;
  /** For one request, including its response body. */
  readonly timeoutMs: number;
}

export const DEFAULT_LIMITS: GatewayLimits = {
  requests: 500,
  bytes: 32 * 2 ** 20,
  concurrency: 6,
  operationTimeoutMs: 30_000,
  timeoutMs: 10_000,
};
