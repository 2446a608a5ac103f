/** A GPU adapter, and the lanes that shared each chain on it. */
export interface DeviceUse {
  readonly name: string;
  /** Whether the adapter runs on the CPU. */
  readonly software: boolean;
  readonly team: number;
}

/** Where some bins come from. It is plain data, and empty for those of a CPU alone. */
export interface Origin {
  readonly devices: readonly DeviceUse[];
  /** Sentences about devices that failed on the way. */
  readonly faults: readonly string[];
}

/** Each device and fault once, or undefined if there are none. Hardware comes first, and then the larger teams. */
export function joinOrigins(origins: readonly (Origin | undefined)[]): Origin | undefined {
  const uses = origins.flatMap((origin) => origin?.devices ?? []);
  const devices = [...new Map(uses.map((use) => [`${use.team} ${use.name}`, use])).values()].sort(
    (left, right) => Number(left.software) - Number(right.software) || right.team - left.team,
  );
  const faults = [...new Set(origins.flatMap((origin) => origin?.faults ?? []))];
  return devices.length + faults.length > 0 ? { devices, faults } : undefined;
}

/** What a result from these bins must warn of. */
export function originWarnings({ devices, faults }: Origin = { devices: [], faults: [] }): string[] {
  const emulated = new Set(devices.filter(({ software }) => software).map(({ name }) => name));
  const slow = [...emulated].map(
    (name) =>
      `${name} is a software adapter, which imitates a GPU on the CPU. The result is valid, but --engine cpu is much faster.`,
  );
  return [...faults, ...slow];
}
