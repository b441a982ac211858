// Runs in a transcript page. Without it the page is still whole, and blocks still fold.
const all = (selector) => [...document.querySelectorAll(selector)];
const [search, found, palette, keys] = ['search', 'found', 'palette', 'keys'].map((id) => document.getElementById(id));
const messages = all('.message');
const MAX_MATCHES = 5000;
let matches = [];
let current = -1;

/** Reads or keeps a choice. A browser may refuse storage to a local file. */
function stored(name, value) {
  try {
    if (value) localStorage.setItem(name, value);
    return localStorage.getItem(name);
  } catch {
    return value;
  }
}

function setMode(mode) {
  document.body.className = stored('steno-mode', mode) ?? '';
}

function switchMode() {
  const { className } = document.body;
  const isDark = className ? className === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  setMode(isDark ? 'light' : 'dark');
}

function setPalette(name) {
  palette.value = stored('steno-palette', name) ?? 'purple';
  document.documentElement.dataset.palette = palette.value;
}

/** A match may run across the pieces that highlighting has cut code into. */
function matchesIn(message, pattern) {
  const hits = [...message.textContent.matchAll(pattern)].slice(0, MAX_MATCHES);
  const walker = document.createTreeWalker(message, NodeFilter.SHOW_TEXT);
  let [node, start] = [walker.nextNode(), 0];
  const place = (offset, isEnd) => {
    while (offset - start > node.length - (isEnd ? 0 : 1)) [start, node] = [start + node.length, walker.nextNode()];
    return [node, offset - start];
  };
  return hits.map(({ index, 0: text }) => {
    const [[startContainer, startOffset], [endContainer, endOffset]] = [place(index), place(index + text.length, true)];
    return new StaticRange({ startContainer, startOffset, endContainer, endOffset });
  });
}

const markCurrent = () => CSS.highlights?.set('current', new Highlight(...matches.slice(current, current + 1)));

function showMatch(index) {
  current = matches.length > 0 ? (index + matches.length) % matches.length : -1;
  const match = matches[current];
  found.value = search.value.trim() ? (match ? `${current + 1} of ${matches.length}` : 'No match') : '';
  markCurrent();
  if (!match) return;
  const element = match.startContainer.parentElement;
  element.closest('details')?.setAttribute('open', '');
  const range = document.createRange();
  range.setStart(match.startContainer, match.startOffset);
  range.setEnd(match.endContainer, match.endOffset);
  const box = element.closest('pre');
  const [inner, outer] = [range.getBoundingClientRect(), box?.getBoundingClientRect()];
  box?.scrollBy(inner.left - outer.left - outer.width / 2, inner.top - outer.top - outer.height / 2);
  scrollBy(0, range.getBoundingClientRect().top - innerHeight / 2);
}

function markMatches() {
  const query = search.value.trim();
  const pattern = new RegExp(query.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), 'gi');
  matches = [];
  for (const message of query ? messages : []) {
    if (matches.length < MAX_MATCHES)
      matches.push(...matchesIn(message.querySelector('.message-content') ?? message, pattern));
  }
  CSS.highlights?.set('found', new Highlight(...matches));
}

function find() {
  markMatches();
  showMatch(0);
}

function endSearch() {
  search.value = '';
  search.blur();
  find();
}

function step(by) {
  const at = messages.indexOf(document.activeElement.closest('.message'));
  const inView = messages.find((message) => message.getBoundingClientRect().top > 60);
  const next = at < 0 ? inView : messages[at + by];
  next?.focus({ preventScroll: true });
  next?.scrollIntoView();
}

function fold(kind) {
  const blocks = all(`details.${kind}`);
  const open = blocks.some((block) => !block.open);
  for (const block of blocks) block.open = open;
}

async function copy(button) {
  const code = button.parentElement.querySelector('code');
  try {
    await navigator.clipboard.writeText(code.textContent);
  } catch {
    getSelection().selectAllChildren(code);
    document.execCommand('copy');
  }
  button.ariaLabel = 'Copied';
  setTimeout(() => button.setAttribute('aria-label', 'Copy'), 1500);
}

const KEYS = {
  '/': () => search.select(),
  j: () => step(1),
  k: () => step(-1),
  t: () => fold('thinking'),
  o: () => fold('tool'),
  d: switchMode,
  c: () => setPalette(palette.options[(palette.selectedIndex + 1) % palette.length].value),
  '?': () => (keys.open ? keys.close() : keys.showModal()),
  Escape: () => (keys.open ? keys.close() : endSearch()),
};

document.addEventListener('keydown', (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const searching = { Enter: () => showMatch(current + (event.shiftKey ? -1 : 1)), Escape: endSearch };
  const table = event.target === search ? searching : KEYS;
  if (!Object.hasOwn(table, event.key)) return;
  event.preventDefault();
  table[event.key]();
});
document.addEventListener('click', ({ target }) => {
  if (target.matches('.copy')) copy(target);
  else KEYS[target.dataset.key]?.();
});
search.addEventListener('input', find);
palette.addEventListener('change', () => setPalette(palette.value));
addEventListener('coloured', () => {
  markMatches();
  markCurrent();
});
addEventListener('beforeprint', () => {
  for (const details of all('details')) details.open = true;
});

for (const code of all('.code')) {
  code.append(
    Object.assign(document.createElement('button'), { type: 'button', className: 'copy', ariaLabel: 'Copy' }),
  );
}
setMode();
setPalette();
