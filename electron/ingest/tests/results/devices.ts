import type { RunBuilder } from '../../run/run-builder';

export interface Device {
  model: string;
  platform: string;
  version: string;
}

export function describeDevices({ environment }: RunBuilder, devices: Device[]): void {
  const listed = (names: string[]): string => [...new Set(names)].filter(Boolean).join(', ');
  const device = listed(devices.map(({ model }) => model));
  const os = listed(devices.map(({ platform, version }) => version && `${platform} ${version}`.trim()));
  if (device) environment.device = device;
  if (os) environment.os = os;
}
