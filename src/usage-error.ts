/** The command line is wrong, as opposed to a file that it names. The CLI exits with code 2. */
export class UsageError extends Error {}
