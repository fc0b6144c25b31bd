import {
  type Attributes,
  type BatchObservableCallback,
  type Counter,
  type Histogram,
  type Meter,
  ValueType,
} from '@opentelemetry/api';

/** A number that is read from a target when metrics are collected. */
export interface Reading<S> {
  /** A `'level'` goes up and down. A `'total'` only grows. A `'rate'` alone has fractions. */
  kind: 'level' | 'total' | 'rate';
  unit: string;
  description: string;
  /** The attribute that tells the values apart, when `read` gives several. */
  by?: string;
  read(snapshot: S): number | Record<string, number>;
}

/** The SDK's default buckets suit milliseconds, and would put nearly every duration in one. */
const SECONDS = [
  0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300,
];

const namesInUse = new WeakMap<Meter, Set<string>>();

/** One target's instruments, all under one prefix and name, and all that must be undone. */
export class Scope {
  readonly name: string;
  readonly attributes: Attributes;
  readonly #meter: Meter;
  readonly #prefix: string;
  readonly #undo: (() => void)[] = [];

  constructor(meter: Meter, kind: string, wantedName: string = kind) {
    this.#meter = meter;
    this.#prefix = `weir.${kind}.`;
    this.name = this.#claim(wantedName);
    this.attributes = { [`${this.#prefix}name`]: this.name };
  }

  /** Takes one snapshot for each collection, so that the readings agree with each other. */
  observe<S>(snapshot: () => S, readings: Record<string, Reading<S>>): void {
    const meter = this.#meter;
    const instruments = Object.entries(readings).map(([name, reading]) => {
      const { kind, unit, description } = reading;
      const create = kind === 'total' ? 'createObservableCounter' : 'createObservableUpDownCounter';
      const valueType = kind === 'rate' ? ValueType.DOUBLE : ValueType.INT;
      const options = { unit, description, valueType };
      return { reading, instrument: meter[create](this.#prefix + name, options) };
    });
    const collect: BatchObservableCallback = (result) => {
      const current = snapshot();
      for (const { reading, instrument } of instruments) {
        const read = reading.read(current);
        if (typeof read !== 'number') {
          for (const [part, value] of Object.entries(read)) {
            result.observe(instrument, value, { ...this.attributes, [reading.by!]: part });
          }
        } else if (read !== Infinity) result.observe(instrument, read, this.attributes);
      }
    };
    const observables = instruments.map(({ instrument }) => instrument);
    meter.addBatchObservableCallback(collect, observables);
    this.onClose(() => meter.removeBatchObservableCallback(collect, observables));
  }

  counter(name: string, unit: string, description: string): Counter {
    const options = { unit, description, valueType: ValueType.INT };
    return this.#meter.createCounter(this.#prefix + name, options);
  }

  /** A histogram of seconds. */
  durations(name: string, description: string): Histogram {
    const options = { unit: 's', description, advice: { explicitBucketBoundaries: SECONDS } };
    return this.#meter.createHistogram(this.#prefix + name, options);
  }

  onClose(...undo: (() => void)[]): void {
    this.#undo.push(...undo);
  }

  close(): void {
    for (const undo of this.#undo.splice(0)) undo();
  }

  /** Two targets under one name would overwrite each other's readings. */
  #claim(wanted: string): string {
    const names = namesInUse.get(this.#meter) ?? new Set();
    namesInUse.set(this.#meter, names);
    let name = wanted;
    for (let n = 2; names.has(this.#prefix + name); n++) name = `${wanted}-${n}`;
    names.add(this.#prefix + name);
    this.onClose(() => names.delete(this.#prefix + name));
    return name;
  }
}
