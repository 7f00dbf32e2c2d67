import { InputError } from '../../input-error';

/** A part of a bundle is damaged or in an unknown layout. The message is a clause, such as "a file is cut off". */
export class Undecodable extends Error {}

/** The cause of a failure that spoils only one part of a bundle. Any other failure is thrown on. */
export function causeOf(error: unknown): string {
  if (error instanceof Undecodable) return error.message;
  // Buffer checks every read, which spares the parsers a check of their own for each offset in a file.
  if (error instanceof RangeError) return 'a file is cut off or damaged';
  if (error instanceof InputError) return 'the zip is damaged';
  throw error;
}

/** Like `subarray`, which would silently return less. */
export function bytesAt(bytes: Buffer, start: number, length: number): Buffer {
  if (!(start >= 0 && start + length <= bytes.length)) throw new Undecodable('a file is cut off or damaged');
  return bytes.subarray(start, start + length);
}
