/** The units of time as speedscope and pprof spell them. */
export const NS_PER_UNIT: ReadonlyMap<string, number> = new Map(
  Object.entries({ nanosecond: 1, microsecond: 1e3, millisecond: 1e6, second: 1e9, minute: 60e9, hour: 3600e9 })
    .flatMap(([name, ns]): [string, number][] => [
      [name, ns],
      [`${name}s`, ns],
    ])
    .concat(Object.entries({ ns: 1, us: 1e3, µs: 1e3, ms: 1e6, s: 1e9 })),
);
