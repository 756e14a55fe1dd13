/** The status with which Windows itself ends a process for Ctrl-C, Ctrl-Break or a closed window. */
const STATUS_CONTROL_C_EXIT = 0xc000013a | 0;

/** Ends the process as the console would. Windows has no signal to raise, and `process.kill` would give status 1. */
export function exitBySignal(signal: NodeJS.Signals): never {
  // Whoever still listens, such as signal-exit, does its own cleaning up.
  process.emit(signal, signal);
  process.exit(STATUS_CONTROL_C_EXIT);
}
