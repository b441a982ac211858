import { createHash } from 'node:crypto';

/** Text that is already markup. Everything else is escaped on its way into a page. */
export interface Markup {
  readonly markup: string;
}

type Piece = Markup | string | number | false | null | undefined | readonly Piece[];

export const trusted = (markup: string): Markup => ({ markup });

function printed(piece: Piece): string {
  if (piece === false || piece === null || piece === undefined) return '';
  if (typeof piece === 'object') return 'markup' in piece ? piece.markup : piece.map(printed).join('');
  return String(piece).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

export function html(parts: TemplateStringsArray, ...pieces: Piece[]): Markup {
  return trusted(parts.reduce((text, part, index) => text + printed(pieces[index - 1]) + part));
}

/** One offline page. Its policy lets it run its own script and no other, and fetch nothing. */
export function page({
  title,
  style,
  script,
  body,
  hasFrames = false,
}: {
  title: string;
  style: string;
  script: string;
  body: Markup;
  /** Its script may show files that the page holds in frames. */
  hasFrames?: boolean;
}): string {
  const hash = createHash('sha256').update(script).digest('base64');
  const policy = `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${hash}'; base-uri 'none'${hasFrames ? '; frame-src blob:; object-src blob:' : ''}`;
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${trusted(style)}</style>
</head>
<body>
${body}
<script>${trusted(script)}</script>
</body>
</html>
`.markup;
}
