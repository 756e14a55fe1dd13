/** A capability's value: `true` for a flag, a number, or a string that holds one byte per character. */
export type Capability = string | number | true;

/** Environment variables, such as `process.env`. */
export type Environment = Readonly<Record<string, string | undefined>>;
