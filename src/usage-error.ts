/** The request itself is wrong, not a file that it names. The CLI exits 2. */
export class UsageError extends Error {}
