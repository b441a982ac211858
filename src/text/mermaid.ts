import { inline } from './style.ts';

/** Mermaid's own defaults, which GitHub keeps: past either it draws an error instead of the graph. */
export const MAX_EDGES = 500;
export const MAX_CHARACTERS = 50_000;

export interface Box {
  key: string;
  /** Each is a line. */
  lines: string[];
  shape?: 'box' | 'round' | 'hexagon' | 'slanted';
  /** A key of the diagram's `styles`. */
  style?: string;
}

export interface Diagram {
  /** Those that matter most come first, since the last are left out of a graph that is too large. */
  boxes: Box[];
  edges: { from: string; to: string; dotted?: boolean }[];
  /** Mermaid's `classDef` values by name. */
  styles: Record<string, string>;
}

const SHAPES = { box: ['[', ']'], round: ['([', '])'], hexagon: ['{{', '}}'], slanted: ['[/', '/]'] } as const;

/** Anything that could be syntax, markup or an icon's name is written as a character code. */
function label(text: string): string {
  const characters = [...inline(text)];
  const short = characters.length > 60 ? `${characters.slice(0, 59).join('')}…` : characters.join('');
  return short.replace(
    /[^\p{L}\p{N} .,/+=^…→_-]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|^[-+]|(?<=^\d+)\.|(?<=direction) |(?<=www)\./gu,
    (char) => `#${char.codePointAt(0)};`,
  );
}

/** The diagram's text, and how many boxes had to be left out to keep within the limits. */
export function mermaid(
  { boxes, edges, styles }: Diagram,
  { most = 150, characters = MAX_CHARACTERS } = {},
): { text: string; leftOut: number } {
  for (let count = Math.min(boxes.length, most); ; count = Math.floor(count * 0.8)) {
    const shown = boxes.slice(0, count);
    const ids = new Map(shown.map(({ key }, index) => [key, `s${index}`]));
    const links = edges.filter(({ from, to }) => ids.has(from) && ids.has(to));
    const used = new Set(shown.map(({ style }) => style));
    const text = [
      'flowchart LR',
      ...shown.map(({ key, lines, shape = 'box', style }) => {
        const [open, close] = SHAPES[shape];
        return `  ${ids.get(key)}${open}"${lines.map(label).join('<br>') || ' '}"${close}${style && styles[style] ? `:::${style}` : ''}`;
      }),
      ...links.map(({ from, to, dotted }) => `  ${ids.get(from)} ${dotted ? '-.->' : '-->'} ${ids.get(to)}`),
      ...Object.entries(styles).flatMap(([name, style]) => (used.has(name) ? [`  classDef ${name} ${style}`] : [])),
    ].join('\n');
    if (count === 0 || (links.length < MAX_EDGES && text.length < characters))
      return { text, leftOut: boxes.length - count };
  }
}
