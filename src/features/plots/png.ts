import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { checkLimit } from '../tables/index.ts';
import { asset } from './assets.ts';

const DRAWN = /[ -\u052f\u1e00-\u214f←↑→↓−√∞≈≠≤≥]/;
const ZOOM = 3;
const MAX_PIXELS = 40_000_000;

let ready: Promise<void> | undefined;

/** At three pixels a point, which is about 300 dots an inch in print, and fewer for a very large figure. */
export async function toPng(svg: string, name: string, note: (text: string) => void): Promise<Uint8Array> {
  const [width = 0, height = 0] = (/width="([\d.]+)" height="([\d.]+)"/.exec(svg) ?? []).slice(1).map(Number);
  checkLimit(name, Math.ceil(width * height), MAX_PIXELS, 'pixels', 'Make it smaller, or leave it as SVG.');
  const lacking = [...new Set(svg.replace(/<[^>]*>|\n/g, ''))].filter((char) => !DRAWN.test(char));
  if (lacking.length > 0)
    note(`The PNG's font may lack ${lacking.slice(0, 8).join(' ')}. An SVG uses the reader's fonts.`);
  ready ??= initWasm(asset('resvg.wasm'));
  await ready;
  const picture = new Resvg(svg, {
    fitTo: { mode: 'zoom', value: Math.min(ZOOM, Math.floor(Math.sqrt(MAX_PIXELS / (width * height)))) },
    font: { fontBuffers: [asset('arimo.ttf')], defaultFontFamily: 'Arimo' },
  });
  const image = picture.render();
  const png = image.asPng();
  image.free();
  picture.free();
  return png;
}
