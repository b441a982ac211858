import { html, type Markup } from '../../text/html.ts';
import { plural } from '../../text/style.ts';
import type { Content } from './contents.ts';

/** Of more files than this, the others are folded away. */
const MOST_SHOWN = 3;

function tablePreview({ header, cells }: NonNullable<Content['table']>): Markup {
  const cell = (text: string): Markup => {
    const isNumber = /^-?[\d.]+(?:e[-+]?\d+)?$/i.test(text);
    const short = isNumber && /\.\d{5}/.test(text) ? String(Number(Number(text).toPrecision(4))) : text;
    return html`<td class="${isNumber ? 'number' : ''}" title="${short === text ? '' : text}">${short}</td>`;
  };
  return html`<div class="scroll" tabindex="0"><table><thead><tr>${header.map((name) => html`<th>${name}</th>`)}</tr></thead><tbody>${cells.map((row) => html`<tr>${row.map(cell)}</tr>`)}</tbody></table></div>`;
}

/** The page's script puts the browser's own viewer before the link, where there is one. */
const pdfPreview = (path: string, { base64, ratio }: NonNullable<Content['pdf']>): Markup =>
  html`<p><a class="pdf quiet" data-ratio="${ratio}" download="${path
    .split('/')
    .at(-1)
    ?.replace(/(?:\.pdf)?$/i, '.pdf')}" href="data:application/pdf;base64,${base64}">Save the PDF</a></p>`;

function preview({ path, bytes, image, pdf, table, text, tooLarge }: Content, open: boolean): Markup {
  const size = table
    ? `${plural(table.rows, 'row')} × ${plural(table.columns, 'column')}`
    : text
      ? plural(text.lines, 'line')
      : plural(bytes, 'byte');
  const body = [
    image && html`<img src="${image}" alt="${path}">`,
    pdf && pdfPreview(path, pdf),
    table && tablePreview(table),
    text && html`<pre tabindex="0">${text.shown}${text.whole ? '' : '\n…'}</pre>`,
  ].filter(Boolean);
  const caption = html`<code>${path}</code> <span class="quiet">${size}${tooLarge && ', too large to show'}</span>`;
  if (body.length === 0) return html`<p class="file">${caption}</p>`;
  return html`<details class="file"${(open || image || pdf) && ' open'}><summary>${caption}</summary>${body}</details>`;
}

/** Figures are open, and with `open` a lone file of any kind. */
export function previews(files: readonly Content[], open: boolean): Markup {
  const all = files.map((each) => preview(each, open && files.length === 1));
  if (all.length <= MOST_SHOWN + 1) return html`${all}`;
  return html`${all.slice(0, MOST_SHOWN)}<details class="file"><summary>${all.length - MOST_SHOWN} more files</summary>${all.slice(MOST_SHOWN)}</details>`;
}
