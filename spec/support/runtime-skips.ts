// The pty tests that cannot pass under Bun or Deno, each with the reason. docs/platforms.md tells users of these limits.

const POLLS = 'There is no libuv loop to watch the terminal with, so a timer looks for input every 16 ms.';
const OTHER_THREADS =
  "The count includes the runtime's other threads. type-ahead.spec.ts counts the main thread alone.";
const NO_COUNT =
  'The stream does not count what is written to the terminal, so Screen cannot tell that it must repaint.';
const NO_HEAP_LIMIT = 'The runtime ignores the heap limit in NODE_OPTIONS, so the program would take gigabytes.';
const NO_RESET = "The runtime's own SIGTERM handler is gone for good once the signal has had a listener.";

/** For each spec file, patterns for the full names of tests, and why each runtime that is named must skip them. */
export const SKIPS: Record<string, { tests: RegExp; bun?: string; deno?: string }[]> = {
  'console/hold-output.spec.ts': [
    { tests: /loses nothing to .*(wrapper|bound earlier)/, bun: "Bun's own `write` goes straight to the descriptor." },
  ],
  'console/terminal.spec.ts': [
    { tests: /await con.getch sleeps in the kernel/, bun: POLLS, deno: POLLS },
    { tests: /getchSync sleeps in the kernel/, bun: OTHER_THREADS },
  ],
  'console/type-ahead.spec.ts': [{ tests: /await .* wakes at most five times/, bun: POLLS, deno: POLLS }],
  'restore/giving-back.spec.ts': [
    {
      tests: /on await new Promise\(\(\) => \{\}\)$/,
      bun: 'Bun waits for ever on a top-level await that cannot settle, if there is an unreferenced timer.',
      deno: 'Deno waits for ever on a top-level await that cannot settle, if there is a signal listener.',
    },
    {
      tests: /is busy before (an asynchronous return|a hand-over|terme's end)/,
      deno: 'Deno passes signals on from another thread, so one may be reported only after its listener has gone.',
    },
    { tests: /Node's own reset on SIGTERM/, bun: NO_RESET, deno: NO_RESET },
  ],
  'restore/guard.spec.ts': [
    { tests: /after the heap has run out/, bun: NO_HEAP_LIMIT, deno: NO_HEAP_LIMIT },
    { tests: /none of the parent's pipes/, deno: 'Deno passes the descriptors that it inherited to every child.' },
  ],
  'screen/healing.spec.ts': [
    { tests: /after console.error/, bun: NO_COUNT, deno: NO_COUNT },
    { tests: /after process.stdout.write/, bun: NO_COUNT },
  ],
  'screen/inline/captured.spec.ts': [
    { tests: /a wrong call still throws/, bun: "Bun's own `write` accepts an unknown encoding." },
  ],
  'termios/with-mode.spec.ts': [
    { tests: /Ctrl-C ends a blocking read/, bun: "Bun's readSync starts again when a signal interrupts it." },
    { tests: /withoutEchoing\(new .*ReadStream/, deno: "Deno's tty.ReadStream does not tell its descriptor." },
  ],
};
