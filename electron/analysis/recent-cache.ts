/** Remembers the results that were used last. A key is anything that JSON can tell apart. */
export class RecentCache<Value> {
  private readonly entries = new Map<string, Value>();

  constructor(private readonly capacity: number) {}

  get(key: unknown, compute: () => Value): Value {
    const text = JSON.stringify(key);
    const value = this.entries.get(text) ?? compute();
    this.entries.delete(text);
    this.entries.set(text, value);
    for (const oldest of this.entries.keys()) {
      if (this.entries.size <= this.capacity) break;
      this.entries.delete(oldest);
    }
    return value;
  }
}

/** Computes a value once for each object, and lets it go with the object. */
export function oncePer<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const values = new WeakMap<Key, Value>();
  return (key) => {
    const value = values.get(key) ?? compute(key);
    values.set(key, value);
    return value;
  };
}
