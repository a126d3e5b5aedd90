const LOOPBACK = /^(([\w-]+\.)*localhost|(::ffff:)?127(\.\d{1,3}){3}|::1|\[::1\])$/i;

export function isLoopback(hostOrAddress: string): boolean {
  return LOOPBACK.test(hostOrAddress);
}
