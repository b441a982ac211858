// Runs after highlight.js in a page that has code. Colouring replaces text nodes, which the event tells a search.
hljs.unregisterLanguage('shell');
hljs.registerAliases(['shell', 'console'], { languageName: 'bash' });

const plainCode = () => document.querySelectorAll('code[data-language]');
const nearView = new IntersectionObserver(
  (entries) => colour(entries.filter((entry) => entry.isIntersecting).map((entry) => entry.target)),
  { rootMargin: '100%' },
);

function colour(blocks) {
  for (const code of blocks) {
    const { language } = code.dataset;
    nearView.unobserve(code);
    delete code.dataset.language;
    if (typeof hljs.getLanguage(language) === 'object')
      code.innerHTML = hljs.highlight(code.textContent, { language, ignoreIllegals: true }).value;
  }
  if (blocks.length > 0) dispatchEvent(new Event('coloured'));
}

for (const code of plainCode()) nearView.observe(code);
addEventListener('beforeprint', () => colour(plainCode()));
