// Runs in the exported page. Without it, the page is still whole: the graph's boxes are plain links.
const all = (selector) => [...document.querySelectorAll(selector)];
const [search, found, earlier, nothing] = ['search', 'found', 'earlier', 'nothing'].map((id) =>
  document.getElementById(id),
);
const cards = all('.card').map((card) => ({ card, text: card.textContent.toLowerCase() }));
const [canvas] = all('.canvas');
let graph;
let boxes;
let scale = 1;
let chosen;

const isOffered = (element) => earlier?.checked || !element.classList.contains('earlier');

/** Takes up the drawing that the switch shows. */
function switched() {
  graph = all('.canvas > svg').findLast(isOffered);
  boxes = new Map([...graph.querySelectorAll('.box')].map((box) => [box.dataset.key, box]));
  // Smaller than this, the labels cannot be read; the graph scrolls instead.
  zoom(Math.max(0.75, fitting()));
  canvas.scrollTo(0, 0);
  filter();
  reveal(visible()[0]);
}

/** Scrolls the graph to a card's box. */
function reveal(card) {
  if (!card) return;
  const [inner, outer] = [boxes.get(card.id).getBoundingClientRect(), canvas.getBoundingClientRect()];
  if (inner.top < outer.top || inner.bottom > outer.bottom || inner.left < outer.left || inner.right > outer.right) {
    canvas.scrollBy(
      inner.left - outer.left - (outer.width - inner.width) / 2,
      inner.top - outer.top - outer.height / 2,
    );
  }
}

function choose(key, focus) {
  const card = document.getElementById(key);
  if (!card?.classList.contains('card')) return;
  if (!isOffered(card)) earlier.click();
  if (card.hidden) showAll();
  for (const element of all('.chosen, .near')) element.classList.remove('chosen', 'near');
  const box = boxes.get(key);
  chosen = card;
  card.classList.add('chosen');
  box.classList.add('chosen');
  for (const edge of all(`.edge[data-from="${key}"], .edge[data-to="${key}"]`)) edge.classList.add('near');
  reveal(card);
  card.scrollIntoView({ block: 'start' });
  if (focus) card.focus({ preventScroll: true });
}

function highlight(query, matching) {
  const ranges = [];
  for (const card of query ? matching.slice(0, 200) : []) {
    const walker = document.createTreeWalker(card, NodeFilter.SHOW_TEXT);
    for (let node = walker.nextNode(); node; node = walker.nextNode()) {
      const text = node.data.toLowerCase();
      for (let at = text.indexOf(query); at >= 0 && ranges.length < 5000; at = text.indexOf(query, at + query.length)) {
        ranges.push(
          new StaticRange({ startContainer: node, startOffset: at, endContainer: node, endOffset: at + query.length }),
        );
      }
    }
  }
  CSS.highlights?.set('found', new Highlight(...ranges));
}

const visible = () => cards.map(({ card }) => card).filter((card) => !card.hidden);

function filter() {
  const query = search.value.trim().toLowerCase();
  const looks = all('[data-filter][aria-pressed="true"]')
    .filter(isOffered)
    .map((button) => button.dataset.filter);
  for (const { card, text } of cards) {
    card.hidden = !isOffered(card) || !text.includes(query) || (looks.length > 0 && !looks.includes(card.dataset.look));
    boxes.get(card.id)?.classList.toggle('faded', card.hidden);
  }
  const matching = visible();
  found.value = query || looks.length > 0 ? `${matching.length} of ${all('.card').filter(isOffered).length}` : '';
  nothing.hidden = matching.length > 0;
  for (const talk of query ? all('.transcript, .transcript details') : [])
    talk.open = talk.textContent.toLowerCase().includes(query);
  highlight(query, matching);
}

function showAll() {
  search.value = '';
  for (const button of all('[data-filter]')) button.ariaPressed = 'false';
  filter();
}

function step(by, focus) {
  const shown = visible();
  const at = shown.indexOf(chosen);
  const next = shown.at(at < 0 ? Math.min(by, 0) : (at + by) % shown.length);
  if (next) choose(next.id, focus);
}

function zoom(to) {
  scale = Math.min(3, Math.max(0.05, to));
  graph.setAttribute('width', graph.viewBox.baseVal.width * scale);
  graph.setAttribute('height', graph.viewBox.baseVal.height * scale);
}

const fitting = () => Math.min(1, (canvas.clientWidth - 34) / graph.viewBox.baseVal.width);

/** Each viewer is a process of the browser's, so one is made only when its figure comes into sight. */
const pdfs = new IntersectionObserver((sightings) => {
  for (const { target: link } of sightings.filter(({ isIntersecting }) => isIntersecting)) {
    pdfs.unobserve(link);
    const bytes = Uint8Array.from(atob(link.getAttribute('href').split(',')[1]), (char) => char.charCodeAt(0));
    const address = URL.createObjectURL(new Blob([bytes], { type: 'application/pdf' }));
    const frame = document.createElement('iframe');
    Object.assign(frame, { title: link.download, src: `${address}#toolbar=0&navpanes=0&view=Fit` });
    frame.style.aspectRatio = link.dataset.ratio;
    link.before(frame);
  }
});

function switchTheme() {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  dataset.theme = isDark ? 'light' : 'dark';
}

document.addEventListener('click', ({ target }) => {
  const { zoom: by, filter: look } = target.dataset ?? {};
  const link = target.closest('a[href^="#"]');
  if (link) choose(link.getAttribute('href').slice(1), true);
  if (by) zoom(by === 'fit' ? fitting() : scale * Number(by));
  if (target.id === 'theme') switchTheme();
  if (!look) return;
  target.ariaPressed = String(target.ariaPressed !== 'true');
  filter();
  reveal(visible()[0]);
});

document.addEventListener('keydown', (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const keys =
    event.target === search
      ? { Enter: () => step(event.shiftKey ? -1 : 1), Escape: () => [showAll(), search.blur()] }
      : { '/': () => search.focus(), j: () => step(1, true), k: () => step(-1, true), d: switchTheme, Escape: showAll };
  if (!Object.hasOwn(keys, event.key)) return;
  event.preventDefault();
  keys[event.key]();
});

search.addEventListener('input', filter);
earlier?.addEventListener('change', switched);
addEventListener('coloured', () => highlight(search.value.trim().toLowerCase(), visible()));
addEventListener('hashchange', () => choose(location.hash.slice(1), true));
addEventListener('beforeprint', () => {
  for (const details of all('details')) details.open = true;
});

for (const link of navigator.pdfViewerEnabled ? all('a.pdf') : []) pdfs.observe(link);
switched();
choose(location.hash.slice(1), true);
