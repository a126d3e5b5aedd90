/** A bitset of ids, in which a million take 125 kB. */
export class IdSet {
  private readonly pages = new Map<number, Uint8Array>();

  has(id: number): boolean {
    return ((this.pages.get(id >> 13)?.[(id >> 3) & 1023] ?? 0) & (1 << (id & 7))) !== 0;
  }

  /** Returns whether the id is new. */
  add(id: number): boolean {
    const page = this.pages.get(id >> 13) ?? new Uint8Array(1024);
    this.pages.set(id >> 13, page);
    const [index, bit] = [(id >> 3) & 1023, 1 << (id & 7)];
    const known = page[index] ?? 0;
    page[index] = known | bit;
    return (known & bit) === 0;
  }
}
