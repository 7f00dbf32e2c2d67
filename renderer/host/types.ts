import type { ChannelOptions } from 'birpc';
import type { Choice } from '#shared/bridge';
import type { CommandId } from '#shared/commands';
import type { Openable } from '#shared/protocol';

/** Something that the user chose, which may take a while to get to where the engine can read it. */
export interface Picked {
  name: string;
  locate(signal: AbortSignal): Promise<Openable>;
}

/** The few things that differ between Electron and a browser. */
export interface Host {
  connect(onStopped: () => void): Promise<ChannelOptions>;
  /** What to tell the user when the engine has stopped. */
  stoppedAdvice: string;
  choose(what: Choice): Promise<Picked[]>;
  /** The files of a drop or a paste. Must be called during the event. */
  pickTransferred(transfer: DataTransfer): Picked[];
  /** Commands from the application menu. */
  onCommand(listener: (command: CommandId) => void): void;
}
