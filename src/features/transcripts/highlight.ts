import hljs from 'highlight.js/lib/core';
import bash from 'highlight.js/lib/languages/bash';
import c from 'highlight.js/lib/languages/c';
import diff from 'highlight.js/lib/languages/diff';
import go from 'highlight.js/lib/languages/go';
import ini from 'highlight.js/lib/languages/ini';
import java from 'highlight.js/lib/languages/java';
import json from 'highlight.js/lib/languages/json';
import python from 'highlight.js/lib/languages/python';
import r from 'highlight.js/lib/languages/r';
import ruby from 'highlight.js/lib/languages/ruby';
import rust from 'highlight.js/lib/languages/rust';
import sql from 'highlight.js/lib/languages/sql';
import typescript from 'highlight.js/lib/languages/typescript';
import xml from 'highlight.js/lib/languages/xml';
import yaml from 'highlight.js/lib/languages/yaml';
import { html, type Markup, trusted } from '../../text/html.ts';

const GRAMMARS = { bash, c, diff, go, ini, java, json, python, r, ruby, rust, sql, typescript, xml, yaml };
for (const [name, grammar] of Object.entries(GRAMMARS)) hljs.registerLanguage(name, grammar);
hljs.registerAliases(['js', 'jsx', 'mjs', 'cjs', 'javascript'], { languageName: 'typescript' });
hljs.registerAliases(['cpp', 'cc', 'hpp'], { languageName: 'c' });
hljs.registerAliases(['shell', 'console'], { languageName: 'bash' });

/** Some grammars take quadratic time, so longer code, and code with longer lines, stays plain. */
const MAX = { characters: 20_000, line: 400 };

export function codeHtml(text: string, language = ''): Markup {
  const isTame = text.length <= MAX.characters && text.split('\n').every((line) => line.length <= MAX.line);
  const isKnown = isTame && /^[a-z]+$/i.test(language) && typeof hljs.getLanguage(language) === 'object';
  const code = isKnown ? trusted(hljs.highlight(text, { language, ignoreIllegals: true }).value) : text;
  return html`<div class="code"><pre tabindex="0"><code>${code}</code></pre></div>`;
}
