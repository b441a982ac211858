import type { Context } from '../../shorthand/index.ts';
import { redact } from '../../text/redact.ts';
import { isText, redactCell, tableOf } from '../session/index.ts';

const MAX_FILE_BYTES = 8 * 1024 * 1024;
const MAX_TOTAL_BYTES = 64 * 1024 * 1024;
const PREVIEW = { rows: 6, columns: 12, lines: 20, characters: 4000 };

const IMAGES: Record<string, string> = {
  svg: 'image/svg+xml',
  png: 'image/png',
  jpg: 'image/jpeg',
  jpeg: 'image/jpeg',
  gif: 'image/gif',
  webp: 'image/webp',
};

/** What an export shows of a file. */
export interface Content {
  path: string;
  bytes: number;
  /** A `data:` address. */
  image?: string;
  /** `ratio` is its first page's width over its height. */
  pdf?: { base64: string; ratio: number };
  table?: { rows: number; columns: number; header: string[]; cells: string[][] };
  text?: { lines: number; shown: string; whole: boolean };
  /** It is past a size limit. */
  tooLarge?: true;
}

function pageRatio(pdf: Buffer): number {
  const box = /\/MediaBox\s*\[([-\d.\s]+)\]/.exec(pdf.toString('latin1'))?.[1] ?? '';
  const [left = 0, bottom = 0, right = 0, top = 0] = box.trim().split(/\s+/).map(Number);
  const ratio = (right - left) / (top - bottom);
  // The box may lie in a compressed part of the file.
  return ratio > 0.2 && ratio < 5 ? Number(ratio.toFixed(3)) : 1;
}

function contentOf(path: string, bytes: Buffer, full: boolean): Content {
  const content: Content = { path, bytes: bytes.length };
  const type = IMAGES[/\.(\w+)$/.exec(path)?.[1]?.toLowerCase() ?? ''];
  if (typeof type === 'string') {
    const image = type.includes('svg') ? Buffer.from(redact(bytes.toString(), path)) : bytes;
    return { ...content, image: `data:${type};base64,${image.toString('base64')}` };
  }
  if (bytes.toString('latin1', 0, 5) === '%PDF-')
    return { ...content, pdf: { base64: bytes.toString('base64'), ratio: pageRatio(bytes) } };
  const table = tableOf({ path, bytes });
  if (table) {
    const columns = table.columns.slice(0, PREVIEW.columns);
    const cells = Array.from({ length: Math.min(table.rows, PREVIEW.rows) }, (_, row) =>
      columns.map((column) => redactCell(column.name, column.text(row)).slice(0, 80)),
    );
    content.table = { rows: table.rows, columns: table.columns.length, header: columns.map(({ name }) => name), cells };
  }
  if (!isText(bytes) || (table && !full)) return content;
  let text = redact(bytes.toString(), path);
  // The text of a table does not say which column a cell is in, so its secrets are found by column.
  for (const column of table?.columns.filter(({ name }) => redactCell(name, 'a1B2c3D4e5') !== 'a1B2c3D4e5') ?? []) {
    const cells = new Set(Array.from({ length: table?.rows ?? 0 }, (_, row) => column.text(row)));
    text = text.replace(/"(?:[^"]|"")*"|[^,;\t|\r\n]+/g, (cell) =>
      cells.has(cell.replace(/^"|"$/g, '').replaceAll('""', '"')) ? redactCell(column.name, cell) : cell,
    );
  }
  const lines = text.replace(/\n$/, '').split('\n');
  const shown = full ? lines.join('\n') : lines.slice(0, PREVIEW.lines).join('\n').slice(0, PREVIEW.characters);
  return { ...content, text: { lines: lines.length, shown, whole: shown.length >= text.length - 1 } };
}

/** Previews of files, or with `full` all of each, up to the limits on size. */
export async function contentsOf(
  { project }: Context,
  paths: readonly string[],
  full: boolean,
): Promise<Map<string, Content>> {
  const contents = new Map<string, Content>();
  let total = 0;
  for (const path of paths) {
    const size = project.tree.stat(path)?.size ?? 0;
    const bytes = size <= MAX_FILE_BYTES && total + size <= MAX_TOTAL_BYTES ? await project.tree.read(path) : undefined;
    total += bytes?.length ?? 0;
    contents.set(path, bytes ? contentOf(path, Buffer.from(bytes), full) : { path, bytes: size, tooLarge: true });
  }
  return contents;
}
