export const EXIT = { failed: 1, usage: 2, noSource: 3, unsupported: 4, paused: 5, interrupted: 130 } as const;
