/** An input that cannot be used. The message names the cause and the next step; whoever shows it adds the file. */
export class InputError extends Error {}

const SYSTEM_ERRORS = new Map([
  ['ENOENT', 'There is no such file. Check the path, or whether the file was moved.'],
  ['ENOTDIR', 'There is no such file. Check the path, or whether the file was moved.'],
  ['EACCES', 'You are not allowed to read it. Check its permissions.'],
  ['EPERM', 'You are not allowed to read it. Check its permissions.'],
]);

/** Words for the user about anything that reading may throw. */
export function explainFailure(error: unknown): string {
  if (error instanceof InputError) return error.message;
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  const cause = error instanceof Error ? error.message : String(error);
  return SYSTEM_ERRORS.get(code) ?? `It could not be read (${cause}). If the file is intact, please report this.`;
}

/** A `.trace` bundle that only Apple's own exporter can decode. The message gives the command that does. */
export class NeedsXctraceError extends InputError {}
