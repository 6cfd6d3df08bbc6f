import { InputError } from '../input/errors.js';

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EISDIR: 'a folder',
  ENOTDIR: 'a file in place of a folder on its path',
  EEXIST: 'a file in place of a folder on its path',
  EACCES: 'no permission',
  EPERM: 'no permission',
  EROFS: 'a read-only disk',
  ENOSPC: 'a full disk',
  EDQUOT: 'a full disk quota',
  EFBIG: 'a limit on the size of files',
  ENAMETOOLONG: 'too long a name',
  EPIPE: 'a closed pipe',
  ELOOP: 'a loop of symbolic links',
};

/** The operating system's refusal as an `InputError` on the path. Any other error comes back as it is. */
export function explainSystemError(error: unknown, path: string, expected: string): unknown {
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  if (code === undefined || syscall === undefined) return error;
  return new InputError(path === '' ? '""' : path, CAUSES[code] ?? message, expected);
}
