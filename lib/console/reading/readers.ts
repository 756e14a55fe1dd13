// Consoles on the same terminal share one reader, so that neither takes keys from the other.
import type { Device } from '../device';
import { Reader } from './reader';

interface Shared {
  readonly reader: Reader;
  readonly devices: Set<WeakRef<Device>>;
}

const byObject = new WeakMap<object, Shared>();
const byName = new Map<unknown, Shared>();

/** The reader of a device's terminal, and how to let go of it. What it has queued stays for the next console. */
export function shareReader(device: Device): { reader: Reader; release(): void } {
  const terminal = device.terminal as object;
  const table = (typeof terminal === 'object' ? byObject : byName) as WeakMap<object, Shared>;
  const shared = table.get(terminal) ?? { reader: new Reader(device), devices: new Set() };
  const { reader, devices } = shared;
  const mine = new WeakRef(device);
  table.set(terminal, shared);
  for (const other of devices) if (!other.deref()) devices.delete(other);
  devices.add(mine);
  reader.use(device);
  return {
    reader,
    release() {
      devices.delete(mine);
      const other = [...devices].map((reference) => reference.deref()).findLast(Boolean);
      if (!other) reader.intake.flush();
      reader.use(other);
      const { queue } = reader.intake;
      if (!other && (!queue.hasKey || queue.ended)) table.delete(terminal);
    },
  };
}
