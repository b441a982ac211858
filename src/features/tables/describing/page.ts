import { Buffer } from 'node:buffer';
import { code, prose } from '../../../text/markdown.ts';
import { inline } from '../../../text/style.ts';

/** A piece of a report. Its text is the user's, and stays text in both formats. */
export type Block =
  | { kind: 'heading'; level: 1 | 2 | 3; text: string }
  | { kind: 'text'; text: string; code?: string }
  | { kind: 'list'; items: string[] }
  | { kind: 'table'; header: string[]; rows: string[][]; numeric: boolean[] }
  | { kind: 'figure'; path: string; link: string; bytes(): Uint8Array };

function markdownOf(block: Block): string {
  const row = (cells: string[]): string => `| ${cells.join(' | ')} |`;
  switch (block.kind) {
    case 'heading':
      return `${'#'.repeat(block.level)} ${prose(block.text)}`;
    case 'text':
      return prose(block.text) + (block.code === undefined ? '' : ` ${code(block.code)}`);
    case 'list':
      return block.items.map((item) => `- ${prose(item)}`).join('\n');
    case 'table': {
      const rule = block.numeric.map((numeric) => (numeric ? '--:' : '---'));
      return [block.header.map(prose), rule, ...block.rows.map((cells) => cells.map(prose))].map(row).join('\n');
    }
    case 'figure': {
      const link = block.link
        .split('/')
        .map(encodeURIComponent)
        .join('/')
        .replaceAll('(', '%28')
        .replaceAll(')', '%29');
      return `![${prose(block.path)}](${link})`;
    }
  }
}

export const toMarkdown = (blocks: readonly Block[]): string => `${blocks.map(markdownOf).join('\n\n')}\n`;

const asHtml = (text: string): string => inline(text).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);

const STYLE = `body{font:15px/1.5 system-ui,sans-serif;color:#222;background:#fff;max-width:64rem;margin:2rem auto;padding:0 1rem;overflow-wrap:anywhere}
h2{margin-top:2.5rem;border-bottom:1px solid #ddd}
div{overflow-x:auto;margin:1rem 0}
table{border-collapse:collapse;font-size:13px;overflow-wrap:normal}
th,td{padding:.25rem .6rem;border-bottom:1px solid #e5e5e5;text-align:left}
.n{text-align:right;font-variant-numeric:tabular-nums;white-space:nowrap}
code{background:#f3f3f3;padding:.1rem .3rem;font-size:13px}
img{max-width:100%}`;

function htmlOf(block: Block): string {
  switch (block.kind) {
    case 'heading':
      return `<h${block.level}>${asHtml(block.text)}</h${block.level}>`;
    case 'text':
      return `<p>${asHtml(block.text)}${block.code === undefined ? '' : ` <code>${asHtml(block.code)}</code>`}</p>`;
    case 'list':
      return `<ul>${block.items.map((item) => `<li>${asHtml(item)}</li>`).join('')}</ul>`;
    case 'table': {
      const row = (tag: string, cells: string[]): string =>
        `<tr>${cells.map((cell, at) => `<${tag}${block.numeric[at] ? ' class="n"' : ''}>${asHtml(cell)}</${tag}>`).join('')}</tr>`;
      return `<div><table>\n${[row('th', block.header), ...block.rows.map((cells) => row('td', cells))].join('\n')}\n</table></div>`;
    }
    case 'figure': {
      const bytes = Buffer.from(block.bytes());
      // As an image, an SVG can run no script. Its line ends are a checkout's, and must not change the report.
      const [type, data] = /\.png$/i.test(block.path)
        ? ['png', bytes]
        : ['svg+xml', Buffer.from(bytes.toString().replaceAll('\r\n', '\n'))];
      return `<p><img alt="${asHtml(block.path)}" src="data:image/${type};base64,${data.toString('base64')}"></p>`;
    }
  }
}

export function toHtml(title: string, blocks: readonly Block[]): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${asHtml(title)}</title>
<style>${STYLE}</style>
${blocks.map(htmlOf).join('\n')}
</html>
`;
}
