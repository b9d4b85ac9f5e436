/** The one place where the command line reads source text. */
import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { InputError } from './errors';

export interface SourceText {
  /** Without a byte-order mark. */
  code: string;
  hadByteOrderMark: boolean;
}

export function readSource(path: string): SourceText {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === 'ENOENT' ? 'no such file' : code === 'EISDIR' ? 'it is a folder' : message;
    throw new InputError(`cannot read ${path}: ${cause}.`);
  }
  const text = decode(bytes, path);
  const code = text.replace(/^\uFEFF+/, '');
  return { code, hadByteOrderMark: code.length < text.length };
}

/** Source starts with ASCII, so a zero byte shows UTF-16 even without a byte-order mark. */
function decode(bytes: Buffer, path: string): string {
  const start = bytes.toString('hex', 0, 4);
  if (/^(0000|....0000)/.test(start)) throw new InputError(`${path} is UTF-32, or no text. Save it as UTF-8.`);
  const utf16 = /^(fffe|..00)/.test(start) ? 'utf-16le' : /^(feff|00)/.test(start) ? 'utf-16be' : undefined;
  if (utf16) {
    try {
      return new TextDecoder(utf16, { fatal: true, ignoreBOM: true }).decode(bytes);
    } catch {
      throw new InputError(
        `${path} starts as UTF-16, but is cut off or goes on in another encoding. Save it as UTF-8.`,
      );
    }
  }
  if (isUtf8(bytes)) return bytes.toString('utf8');
  // Nothing says which legacy code page this is, and a wrong guess would change the program's strings.
  const lines = bytes.toString('latin1').split(/\r\n?|\n/);
  const line = 1 + lines.findIndex((text) => !isUtf8(Buffer.from(text, 'latin1')));
  throw new InputError(`${path}:${line}: this line is not valid UTF-8. Save the file as UTF-8.`);
}
