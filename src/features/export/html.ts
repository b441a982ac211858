import { append } from '../../system/index.ts';
import { toTheMinute } from '../../text/dates.ts';
import { html, type Markup, page } from '../../text/html.ts';
import { plural } from '../../text/style.ts';
import { countText } from '../session/index.ts';
import { reasonText } from '../staleness/index.ts';
import { asset } from './assets.ts';
import type { Content } from './contents.ts';
import type { Conversations } from './conversations.ts';
import { type Display, displayOf, drawing, fileKey, SIGNS } from './drawing.ts';
import type { Layout } from './layout.ts';
import { previews } from './previews.ts';
import type { Entry, Workflow } from './workflow.ts';

/** Of a folder, this many files are previewed. */
const MAX_PREVIEWS = 200;

const badge = (display: Display): Markup => html`<span class="badge ${display}">${SIGNS[display]} ${display}</span>`;

function summaryLine(entries: readonly Entry[]): string {
  const steps = entries.reduce((sum, { state, count = 1 }) => sum + (state ? count : 0), 0);
  const failing = entries.reduce((sum, entry) => sum + entry.failing, 0);
  if (steps + failing === 0) return plural(entries.length, 'command');
  return failing > 0
    ? `${failing} of ${plural(Math.max(steps, failing), 'step')} ${failing === 1 ? 'needs' : 'need'} work`
    : `Nothing is stale in ${plural(steps, 'step')}`;
}

export function htmlExport(
  workflow: Workflow,
  contents: ReadonlyMap<string, Content>,
  conversations?: Conversations,
): string {
  const { project, exported, branch, entries, branches, bookmarks } = workflow;
  const sources = [...new Set(entries.flatMap((entry) => entry.sources))];
  const sourceKeys = new Map(sources.map((path, index) => [path, fileKey(index)]));
  const byKey = new Map(entries.map((entry) => [entry.key, entry]));
  const readers = new Map<string, Entry[]>();
  const lastWriter = new Map<string, Entry>();
  for (const entry of entries) {
    for (const key of [...entry.from, ...entry.sources.map((path) => sourceKeys.get(path) ?? '')]) {
      append(readers, key, entry);
    }
    for (const path of entry.outputs) if (!lastWriter.get(path)?.state) lastWriter.set(path, entry);
  }

  const steps = entries.filter(({ state }) => state);
  /** What is no step today lies behind a switch, unless there is nothing else. */
  const isEarlier = ({ state }: Entry): boolean => !state && steps.length > 0;
  const earlier = entries.filter(isEarlier);
  const classOf = (isHidden: boolean): string => (isHidden ? ' earlier' : '');

  const filesAt = (path: string): Content[] => {
    const own = contents.get(path);
    const folder = `${path.replace(/\/\*?$/, '')}/`;
    return own ? [own] : [...contents.values()].filter((each) => each.path.startsWith(folder)).slice(0, MAX_PREVIEWS);
  };
  const link = (entry: Entry): Markup =>
    html`<a class="id${classOf(isEarlier(entry))}" href="#${entry.key}">${entry.id}</a> `;
  const row = (name: string, items: readonly Markup[]): Markup | false =>
    items.length > 0 && html`<dt>${name}</dt><dd>${items}</dd>`;
  const plain = (path: string): Markup => html`<code>${path}</code> `;
  const named = (path: string): Markup =>
    sourceKeys.has(path) ? html`<a href="#${sourceKeys.get(path)}"><code>${path}</code></a> ` : plain(path);

  const isOnlyEarlier = (key: string): boolean => readers.get(key)?.every(isEarlier) ?? false;
  const feeds = (key: string): Markup =>
    html`<div class="pair${classOf(isOnlyEarlier(key))}">${row('Feeds', (readers.get(key) ?? []).map(link))}</div>`;

  function card(entry: Entry): Markup {
    const { key, raw, summary, error, reasons, inputs, outputs, from, timestamp, made, tools = [] } = entry;
    const display = displayOf(entry);
    const excerpt = conversations?.transcripts.get(entry.id);
    const why = reasons
      .slice(0, 20)
      .map((reason) => html`<li>${reasonText(reason, String)}${reason.diff && html`<pre>${reason.diff}</pre>`}</li>`);
    return html`<article class="node card ${display}${classOf(isEarlier(entry))}" id="${key}" data-look="${display}" tabindex="-1">
<header>${link(entry)}${badge(display)}${entry.branch !== 'main' && html`<span class="tag">${entry.branch}</span>`}${entry.bookmarks.map((name) => html`<span class="tag">@${name}</span>`)}<time class="quiet">${!made && timestamp && `${toTheMinute(timestamp)} UTC`}</time></header>
<h3 class="command">${raw}</h3>
<p class="summary">${error ?? summary}</p>${why.length > 0 && html`<ul class="reasons">${why}</ul>`}
<dl>${row('Reads', inputs.map(named))}${row('Writes', outputs.map(plain))}${row('Made', made ? [html`${made}`] : [])}${row(
      'With',
      tools.map((tool) => html`<span class="tag">${tool}</span> `),
    )}${row('After', from.flatMap((each) => byKey.get(each) ?? []).map(link))}${feeds(key)}</dl>
${previews(outputs.filter((path) => lastWriter.get(path) === entry).flatMap(filesAt), entries.length - earlier.length <= 50)}${excerpt && conversations?.excerptHtml(excerpt, key)}
</article>`;
  }

  const sourceCard = (
    path: string,
    index: number,
  ): Markup => html`<article class="card source${classOf(isOnlyEarlier(fileKey(index)))}" id="${fileKey(index)}" data-look="source" tabindex="-1">
<h3 class="command">${path}</h3><dl>${feeds(fileKey(index))}</dl>${previews(filesAt(path), false)}</article>`;

  const counts = (Object.keys(SIGNS) as Display[]).map((display) => ({
    display,
    count: entries.filter((entry) => displayOf(entry) === display).length,
    isHidden: earlier.some((entry) => displayOf(entry) === display),
  }));
  const layouts = new Map<string, Layout>();
  const gaps = (ids: string[]): string => (ids.length > 0 ? `: ${ids.join(', ')}` : '');
  const body = html`<a class="skip" href="#commands">Skip to the commands</a>
<header class="top">
<div><h1>${project}${branch && ` · ${branch}`}</h1><p class="quiet">${summaryLine(entries)} · exported ${exported.slice(0, 10)}</p></div>
<div class="tools search-bar"><input id="search" type="search" placeholder="Search commands, files and ${conversations ? 'conversations' : 'results'}  ( / )" aria-label="Search"><output id="found" aria-live="polite"></output><button id="theme" type="button" title="Light or dark (d)" aria-label="Switch between light and dark">◐</button></div>
<div class="filters" role="group" aria-label="Show only">${counts.map(({ display, count, isHidden }) => count > 0 && html`<button type="button" class="badge ${display}${classOf(isHidden)}" data-filter="${display}" aria-pressed="false">${SIGNS[display]} ${count} ${display}</button>`)}${earlier.length > 0 && html`<label class="quiet"><input id="earlier" type="checkbox"${conversations && ' checked'}> Show ${plural(earlier.length, 'failed, replaced or other command')}</label>`}</div>
</header>
<main class="steno-workflow">
<section class="graph" aria-label="Graph">
<div class="tools zoom"><button type="button" data-zoom="0.8" aria-label="Zoom out">−</button><button type="button" data-zoom="1.25" aria-label="Zoom in">+</button><button type="button" data-zoom="fit">Fit</button></div>
<div class="canvas">${earlier.length > 0 && drawing(steps, sourceKeys, 'current', layouts)}${drawing(entries, sourceKeys, earlier.length > 0 ? 'earlier' : 'whole', layouts)}</div>
</section>
<section class="cards" id="commands" aria-label="Commands">
<p id="nothing" class="quiet" hidden>Nothing matches.</p>
${entries.map(card)}
${sources.length > 0 && html`<h2 id="sources">Sources</h2>`}${sources.map(sourceCard)}
<h2>Branches</h2>
<ul>${branches.map((each) => html`<li><b>${each.name}</b> <span class="quiet">${each.status}${each.parentNode && `, from ${each.parentNode}`}, ${countText(each)}${gaps(each.nodes.filter(({ status }) => status === 'unknown').map(({ id }) => id))}</span></li>`)}</ul>
${bookmarks.length > 0 && html`<h2>Bookmarks</h2><ul>${bookmarks.map(({ name, id, key }) => html`<li><code>@${name}</code> → ${key ? html`<a href="#${key}">${id}</a>` : `${id} (not in this history)`}</li>`)}</ul>`}
<p class="quiet keys">Keys: <kbd>/</kbd> search, <kbd>j</kbd> <kbd>k</kbd> next and previous, <kbd>d</kbd> light or dark.</p>
</section>
</main>`;
  const text = (name: string): string => new TextDecoder().decode(asset(name)).replaceAll('\r', '');
  return page({
    title: `${project}: steno workflow`,
    style: text('export.css') + (conversations?.excerptStyle() ?? ''),
    script: text('export.js') + (conversations?.colouringFor(body) ?? ''),
    body,
    hasFrames: [...contents.values()].some(({ pdf }) => pdf),
  });
}
