import { html, type Markup } from '../../text/html.ts';
import { assetText } from './assets.ts';

/** Some grammars take quadratic time, so longer code, and code with longer lines, stays plain. */
const MAX = { characters: 20_000, line: 400 };

/** The page colours a block when it comes into view. Most never do, and colouring is most of the work. */
export function codeHtml(text: string, language = ''): Markup {
  const isColoured =
    /^[a-z]+$/i.test(language) &&
    text.length <= MAX.characters &&
    text.split('\n').every((line) => line.length <= MAX.line);
  return html`<div class="code"><pre tabindex="0"><code${isColoured && html` data-language="${language}"`}>${text}</code></pre></div>`;
}

/** What a page with this body adds to its script. */
export const colouringFor = ({ markup }: Markup): string =>
  markup.includes('<code data-language=') ? `\n${assetText('highlight', 'transcript-colour.js')}` : '';
