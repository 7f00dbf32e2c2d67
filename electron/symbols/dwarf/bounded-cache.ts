/** Drops the least recently used values once their weights pass the capacity. The newest always stays. */
export class BoundedCache<Value extends object> {
  private readonly values = new Map<number, Value>();
  private weight = 0;

  constructor(
    private readonly capacity: number,
    private readonly load: (key: number) => Value,
    private readonly weigh: (value: Value) => number = () => 1,
  ) {}

  get(key: number): Value {
    const known = this.values.get(key);
    if (known) {
      this.values.delete(key);
      this.values.set(key, known);
      return known;
    }
    const loaded = this.load(key);
    this.weight += this.weigh(loaded);
    if (this.weight > this.capacity) this.evict();
    this.values.set(key, loaded);
    return loaded;
  }

  /** Frees a quarter at once, since finding the first key of a Map means passing all those deleted before it. */
  private evict(): void {
    for (const [key, value] of this.values) {
      if (this.weight <= this.capacity * 0.75) return;
      this.values.delete(key);
      this.weight -= this.weigh(value);
    }
  }
}
