import { gunzipSync, inflateRawSync, inflateSync } from 'node:zlib';

/** The most that is unpacked from one file, and the deepest that archives are entered. */
export const MAX_BYTES = 64 << 20;
const MAX_DEPTH = 4;

/** Gives the text of a member of an archive. */
type Enter = (bytes: Buffer, name: string) => string;

interface Format {
  is(bytes: Buffer, name: string): boolean;
  /** All that the file holds, with its own dates as times of day, and without the dates of packed files. */
  text(bytes: Buffer, enter: Enter, name: string): string;
}

const latin1 = (bytes: Buffer, from?: number, to?: number): string => bytes.toString('latin1', from, to);
const startsWith =
  (magic: string, at = 0) =>
  (bytes: Buffer): boolean =>
    latin1(bytes, at, at + magic.length) === magic;
const BOUND = { maxOutputLength: MAX_BYTES };

const pdf: Format = {
  is: startsWith('%PDF-'),
  text(bytes) {
    const lengths: string[] = [];
    const objects = latin1(bytes)
      .split('endobj')
      .map((object) => {
        const [start = ''] = /^[\s\S]{0,2000}?stream\r?\n/.exec(object) ?? [];
        if (!/\/Type\s*\/(?:ObjStm|XRef)\b/.test(start)) return object;
        // These say where objects lie, or pack the one that has the dates, so their lengths move with the dates.
        lengths.push(/\/Length (\d+) 0 R/.exec(start)?.[1] ?? '');
        if (/\/XRef\b/.test(start)) return start.replace(/\/Length \d+/, '');
        return latin1(inflateSync(Buffer.from(object.slice(start.length), 'latin1'), BOUND));
      });
    return objects
      .filter((object) => !lengths.includes(/^\s*(\d+) 0 obj\s*\d+\s*$/.exec(object)?.[1] ?? '-'))
      .join('endobj')
      .replace(/\/ID\s*\[[^\]]{0,200}\]|\bstartxref\s+\d+|\b\d{10} \d{5} [nf]\b|uuid:[0-9a-f-]{36}/g, '')
      .replace(
        /(\/(?:Creation|Mod)Date\s*)\(D:(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(?:Z|([+-]\d\d)'(\d\d))?[0']*\)/g,
        '$1 $2-$3-$4 $5:$6:$7$8$9 ',
      );
  },
};

const png: Format = {
  is: startsWith('\x89PNG\r\n\x1a\n'),
  text(bytes) {
    let text = '';
    for (let at = 8; at < bytes.length; at += bytes.readUInt32BE(at) + 12) {
      const [type, data] = [latin1(bytes, at + 4, at + 8), bytes.subarray(at + 8, at + 8 + bytes.readUInt32BE(at))];
      const [month, day, hour, minute, second] = [...data.subarray(2, 7)].map((each) => `${each}`.padStart(2, '0'));
      if (type === 'tIME') text += `tIME ${data.readUInt16BE()}-${month}-${day} ${hour}:${minute}:${second}Z\n`;
      // ImageMagick notes the times of the file that it read.
      else if (!/^tEXtdate:(?:create|modify)\0/.test(latin1(bytes, at + 4, at + 24)))
        text += `${type}${latin1(data)}\n`;
    }
    return text;
  },
};

const gzip: Format = {
  is: startsWith('\x1f\x8b\x08'),
  text(bytes, enter, name) {
    const flags = bytes.readUInt8(3);
    // The extra field of a block-compressed file has sizes, on which its index relies.
    if (flags & ~0x09) return latin1(bytes);
    const header = latin1(bytes, 8, flags & 0x08 ? bytes.indexOf(0, 10) : 10);
    return `${bytes.readUInt32LE(4) === 0}${header}\0${enter(gunzipSync(bytes, BOUND), name.replace(/\.gz$/, ''))}`;
  },
};

const tar: Format = {
  is: startsWith('ustar', 257),
  text(bytes, enter) {
    let text = '';
    for (let at = 0; bytes[at]; ) {
      const size = Number.parseInt(latin1(bytes, at + 124, at + 136), 8);
      if (!(size >= 0)) return latin1(bytes);
      const [name, data] = [latin1(bytes, at, at + 100).replace(/\0+$/, ''), bytes.subarray(at + 512, at + 512 + size)];
      const content =
        latin1(bytes, at + 156, at + 157) === 'x'
          ? latin1(data).replace(/^\d+ [acm]time=.*\n/gm, '')
          : enter(data, name);
      // All of the header but its size, time and checksum.
      text += `${latin1(bytes, at, at + 124)}${latin1(bytes, at + 156, at + 512)}${content}\0`;
      at += 512 + Math.ceil(size / 512) * 512;
    }
    return text;
  },
};

/** fflate does not give a member's mode, or the order of members. */
const zip: Format = {
  is: startsWith('PK\x03\x04'),
  text(bytes, enter) {
    const end = bytes.lastIndexOf('PK\x05\x06', undefined, 'latin1');
    let text = latin1(bytes, end + 20);
    for (let at = bytes.readUInt32LE(end + 16); at < end; ) {
      const [method, local, length] = [
        bytes.readUInt16LE(at + 10),
        bytes.readUInt32LE(at + 42),
        bytes.readUInt16LE(at + 28),
      ];
      const name = latin1(bytes, at + 46, at + 46 + length);
      const start = local + 30 + bytes.readUInt16LE(local + 26) + bytes.readUInt16LE(local + 28);
      const packed = bytes.subarray(start, start + bytes.readUInt32LE(at + 20));
      const content = enter(method === 8 ? inflateRawSync(packed, BOUND) : packed, name);
      // The first of January 1980 is what a reproducible archive has.
      text += `${name} ${method} ${bytes.readUInt32LE(at + 38)} ${bytes.readUInt16LE(at + 14) <= 33}\0${content}\0`;
      at += 46 + length + bytes.readUInt16LE(at + 30) + bytes.readUInt16LE(at + 32);
    }
    return text;
  },
};

/** Jupyter, its extensions and papermill note when each cell ran, and for how long. */
const notebook: Format = {
  is: (_, name) => name.endsWith('.ipynb'),
  text(bytes) {
    const book: { metadata?: object; cells: { metadata?: object }[] } = JSON.parse(latin1(bytes));
    for (const { metadata = {} } of [book, ...book.cells])
      for (const [key, value] of Object.entries(metadata))
        if (['execution', 'ExecuteTime', 'papermill'].includes(key))
          for (const name of Object.keys(value))
            if (/^(?:iopub\.|shell\.|(?:start|end)_time$|duration$)/.test(name)) value[name] = null;
    return JSON.stringify(book);
  },
};

const FORMATS = [pdf, png, gzip, tar, zip, notebook];

export const hasFormat = (start: Buffer, name: string): boolean => FORMATS.some(({ is }) => is(start, name));

/** A file as text that differs wherever its content does. It throws on one that is damaged or too large. */
export function textOf(whole: Buffer, path: string): string {
  let left = MAX_BYTES * MAX_DEPTH;
  function enter(bytes: Buffer, name: string, depth: number): string {
    left -= bytes.length;
    if (left < 0) throw new RangeError('too large');
    const format = depth < MAX_DEPTH ? FORMATS.find(({ is }) => is(bytes, name)) : undefined;
    return format?.text(bytes, (inner, its) => enter(inner, its, depth + 1), name) ?? latin1(bytes);
  }
  return enter(whole, path, 0);
}
