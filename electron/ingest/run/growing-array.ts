type NumberArray = Int32Array | Float64Array;

/** A typed array that is appended to. */
export class GrowingArray<Values extends NumberArray> {
  length = 0;
  private values: Values;

  constructor(private readonly Type: new (length: number) => Values) {
    this.values = new Type(64);
  }

  push(value: number): void {
    if (this.length === this.values.length) this.values = this.resized(this.length * 2);
    this.values[this.length++] = value;
  }

  finish(): Values {
    return this.resized(this.length);
  }

  private resized(length: number): Values {
    const copy = new this.Type(length);
    copy.set(this.values.subarray(0, this.length));
    return copy;
  }
}

export const growingInts = (): GrowingArray<Int32Array> => new GrowingArray<Int32Array>(Int32Array);
export const growingFloats = (): GrowingArray<Float64Array> => new GrowingArray<Float64Array>(Float64Array);
