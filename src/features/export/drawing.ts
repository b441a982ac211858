import { html, type Markup } from '../../text/html.ts';
import { inline, plural } from '../../text/style.ts';
import { BOX, type Layout, layOut, type Point } from './layout.ts';
import type { Entry } from './workflow.ts';

const MARGIN = 12;

/** Each state has a sign as well as a colour. */
export const SIGNS = {
  fresh: '✓',
  stale: '!',
  downstream: '↓',
  missing: '∅',
  edited: '✎',
  unverified: '?',
  failed: '✕',
  history: '·',
} as const;

export type Display = keyof typeof SIGNS;

export const displayOf = ({ state, status }: Entry): Display => state ?? (status === 'failed' ? 'failed' : 'history');

/** Cuts text to a width in a monospace font, in which East Asian characters take two places. */
function fitted(text: string, places: number, keepEnd = false): string {
  const characters = [...inline(text)];
  if (keepEnd) characters.reverse();
  let used = 0;
  const kept = characters.filter((char) => {
    used += (char.codePointAt(0) ?? 0) > 0x2e7f ? 2 : 1;
    return used < places;
  });
  if (used <= places) return inline(text);
  return keepEnd ? `…${kept.reverse().join('')}` : `${kept.join('')}…`;
}

function curve(points: readonly Point[], across: boolean): string {
  const bend = ({ x, y }: Point, index: number): string => {
    const last = points[index - 1];
    if (!last) return `M${x} ${y}`;
    const [midX, midY] = [(last.x + x) / 2, (last.y + y) / 2];
    return across ? `C${midX} ${last.y} ${midX} ${y} ${x} ${y}` : `C${last.x} ${midY} ${x} ${midY} ${x} ${y}`;
  };
  return points.map(bend).join('');
}

export const fileKey = (index: number): string => `file-${index}`;

/** The graph as SVG. Each box links to its card. `keyOf` has the cards of files that no node made. */
export function drawing(
  entries: readonly Entry[],
  keyOf: ReadonlyMap<string, string>,
  name: string,
  known: Map<string, Layout>,
): Markup {
  const sources = [...new Set(entries.flatMap((entry) => entry.sources))];
  const links = entries.flatMap(({ key, from, sources: read }) =>
    [...from, ...read.map((path) => keyOf.get(path) ?? '')].map((start) => ({ from: start, to: key })),
  );
  const { width, height, boxes, edges } = layOut(
    [...new Set(entries.flatMap((entry) => [...entry.sources.map((path) => keyOf.get(path) ?? ''), entry.key]))],
    links,
    known,
  );

  function box(key: string, display: string, title: string, top: string, bottom: string): Markup {
    const { x, y } = boxes.get(key) ?? { x: 0, y: 0 };
    return html`<a href="#${key}" class="box ${display}" data-key="${key}" transform="translate(${x - BOX.width / 2} ${y - BOX.height / 2})"><title>${title}</title><rect width="${BOX.width}" height="${BOX.height}" rx="${display === 'source' ? 22 : 7}"/><text x="${display === 'source' ? 16 : 10}" y="19" class="top">${top}</text><text x="${display === 'source' ? 16 : 10}" y="36">${bottom}</text></a>`;
  }

  const size = { width: width + 2 * MARGIN, height: height + 2 * MARGIN };
  return html`<svg class="${name}" style="--arrow: url(#${name}-arrow)" role="group" aria-label="The workflow's graph" width="${size.width}" height="${size.height}" viewBox="${-MARGIN} ${-MARGIN} ${size.width} ${size.height}">
<marker id="${name}-arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0L8 4L0 8z"/></marker>
${edges.map(({ from, to, points, across }) => html`<path class="edge" data-from="${from}" data-to="${to}" d="${curve(points, across)}"/>`)}
${sources.map((path) => box(keyOf.get(path) ?? '', 'source', path, 'source', fitted(path, 21, true)))}
${entries.map((entry) => {
  const { key, id, raw, outputs } = entry;
  const display = displayOf(entry);
  const verb = /^\??[\w-]*(?::[\w-]+(?!\S))?/.exec(raw)?.[0] ?? '';
  const top = fitted(`${SIGNS[display]} ${id} ${display === 'fresh' || display === 'history' ? verb : display}`, 24);
  const [output] = outputs;
  const made = output === undefined ? fitted(raw, 22) : fitted(output, 22, true);
  return box(
    key,
    display,
    `${id}: ${raw} (${display})`,
    top,
    entry.count === undefined ? made : `a rule of ${plural(entry.count, 'step')}`,
  );
})}
</svg>`;
}
