import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { newStamps } from '../../src/plugins/run-time/stamps.ts';
import { has, project } from '../rig.ts';
import { eachWay, watched } from './tracers/ways.ts';

/** Zip files count in steps of two seconds. */
const clockMoves = () => setTimeout(2000);

const node = (expression) => `node -p "${expression}"`;
const plot = (device) => `Rscript -e '${device}; plot(1, main = readLines("in.txt")); dev.off()' > /dev/null`;
const NOTEBOOK = `const now = new Date().toISOString(), source = require('fs').readFileSync('in.txt', 'utf8');
const metadata = { execution: { 'iopub.execute_input': now }, papermill: { duration: Math.random(), start_time: now, status: 'completed' } };
console.log(JSON.stringify({ cells: [{ cell_type: 'code', metadata, source, outputs: [] }], metadata: {}, nbformat: 4 }, null, 1));`;

const MAKERS = [
  ['date.txt', '(date; cat in.txt) > date.txt'],
  ['mail.txt', '(TZ=Asia/Kathmandu date -R; cat in.txt) > mail.txt'],
  ['js.txt', `(${node("[new Date(), String(new Date()), new Date().toLocaleString('en-US')]")}; cat in.txt) > js.txt`],
  ['a.svg', `echo "<svg><dc:date>$(${node('new Date().toISOString()')})</dc:date>$(cat in.txt)</svg>" > a.svg`],
  ['a.gz', 'cat in.txt > a && gzip a'],
  ['a.tar.gz', 'cat in.txt > t && tar -czf a.tar.gz t && rm t'],
  ['a.ipynb', 'node book.js > a.ipynb'],
  ['a.zip', '(date; cat in.txt) > z && zip -qm a.zip z', has('zip', '-v')],
  ['a.pdf', plot('pdf("a.pdf")'), has('Rscript')],
  ['cairo.pdf', plot('cairo_pdf("cairo.pdf")'), has('Rscript', '-e', 'stopifnot(capabilities("cairo"))')],
  [
    'a.png',
    `printf 'P1 1 1 0 ' > a.pbm && mogrify -format png -set comment "$(cat in.txt)" a.pbm && rm a.pbm`,
    has('mogrify', '-version'),
  ],
];

describe('an output that is the same but for the time of the run', () => {
  test.concurrent.for(MAKERS)('%s', async ([name, line, works = true], { skip, onTestFinished }) => {
    if (!works) skip();
    const p = project({ 'in.txt': 'one\n', 'book.js': NOTEBOOK, spare: '1' }, { onEnd: onTestFinished });
    p.env.TZ = 'America/St_Johns';
    await p.ok(['run', '-i', 'in.txt', 'spare', '-o', name, '--', 'sh', '-c', line]);
    const first = p.bytes(name);
    await clockMoves();
    expect((await p.json('verify --all')).steps).toMatchObject([{ verdict: 'same' }]);
    p.write({ spare: '2' });
    await p.ok('refresh && stale --check');
    expect(p.bytes(name)).toEqual(first);

    // As someone does who has never heard of steno.
    p.remove(name);
    await p.launch(['sh', '-c', line]).done;
    expect(p.bytes(name)).not.toEqual(first);
    await clockMoves();
    await p.ok('refresh && stale --check');

    p.write({ 'in.txt': 'two\n' });
    expect((await p.json('verify')).steps).toMatchObject([{ verdict: 'different' }]);
  });
});

eachWay((way) => {
  const ISO = node('new Date().toISOString()');

  test('a time that an input holds too is content', async () => {
    const p = watched(way, { 'in.txt': 'at 2020-01-01T00:00:00.000Z\n' });
    await p.ok(['run', 'tr a-z A-Z < in.txt > out.txt']);
    p.write({ 'in.txt': `at ${new Date().toISOString()}\n` });
    await p.ok('refresh');
    expect(p.read('out.txt')).toBe(p.read('in.txt').toUpperCase());
  });

  test('each output is judged alone, unless another has its checksum', async () => {
    const p = watched(way, { 'in.txt': '1' });
    const sum = node("require('crypto').createHash('sha256').update(fs.readFileSync('b.txt')).digest('hex')");
    await p.ok(['run', `${ISO} > a.txt; ${ISO} > b.txt; ${sum} > b.sum; cat in.txt > c.txt`]);
    await p.ok('refresh');
    const [a, b] = ['a.txt', 'b.txt'].map(p.read);
    p.write({ 'in.txt': '2' });
    await p.ok('refresh');
    expect([p.read('a.txt') === a, p.read('b.txt') === b, p.read('c.txt')]).toEqual([true, false, '2']);
    expect(p.read('b.sum')).toBe((await p.launch(['sh', '-c', sum]).done).stdout);
  });
});

describe('what counts as the time of a run', () => {
  const at = Date.UTC(2031, 2, 4, 15, 6, 7);
  const period = { from: at - 2000, to: at + 2000 };

  test.each([
    ['Tue Mar  4 15:06:07 UTC 2031', 'Wed Dec 31 01:00:00 UTC 2025'],
    ['2031-03-04T16:06:07.5+01:00', '2020-11-12T01:02:03.25Z'],
    ['4 March 2031 at 15:06 GMT', '25 May 2020 at 01:02 GMT'],
    ['3/4/2031, 3:06:07 PM UTC', '12/25/2020, 11:00:00 AM UTC'],
    ['15:06:07 on 2031-03-04', '01:02:03 on 2020-01-01'],
    ['15:06:07Z', '01:02:03Z'],
  ])('%s does', (now, old) => {
    expect(newStamps(`made ${old}.\n`, `made ${now}.\n`, period)).toHaveLength(1);
    expect(newStamps(`made ${old}.\n`, `made ${now}!\n`, period)).toBeUndefined();
  });

  test.each([
    ['2031-03-04', '2020-01-01'],
    ['15:06', '01:02'],
    ['2031-03-05 15:06:07', '2020-01-01 01:02:03'],
    ['2030-03-04 15:06:07', '2020-01-01 01:02:03'],
    ['2031-03-04 15:07:07', '2020-01-01 01:02:03'],
    ['2031-03-04 15:06:07+02:00', '2020-01-01 01:02:03+02:00'],
    ['2031-03-04 15:06:07', '01:02:03'],
    ['15:06:07 2032', '01:02:03 2031'],
  ])('%s does not', (now, old) => {
    expect(newStamps(`made ${old}.\n`, `made ${now}.\n`, period)).toBeUndefined();
  });
});
