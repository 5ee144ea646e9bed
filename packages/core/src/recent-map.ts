/** Holds at most `capacity` entries. When the newer half fills, the older is dropped whole: a hit needs no bookkeeping. */
export class RecentMap<Key, Value> {
  readonly #half: number;
  #newer = new Map<Key, Value>();
  #older = new Map<Key, Value>();

  constructor(capacity: number) {
    this.#half = capacity / 2;
  }

  get(key: Key): Value | undefined {
    return this.#newer.get(key) ?? this.#older.get(key);
  }

  set(key: Key, value: Value): void {
    if (this.#newer.size >= this.#half) [this.#older, this.#newer] = [this.#newer, new Map()];
    this.#newer.set(key, value);
  }

  values(): Value[] {
    return [...this.#older.values(), ...this.#newer.values()];
  }
}
