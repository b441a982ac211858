import fs from 'node:fs';
import path from 'node:path';
import { withAgent } from '../agents/agents.ts';

// Put together here, so that no scanner takes this file for a leak.
export const TOKEN = `ghp_${'a1B2'.repeat(9)}`;
export const CODE = 'export function total(items: number[]): number {\n  return items.length; // a count\n}';
export const MARKUP = '<img src=x onerror=alert(1)></details></script>';

/** A project in which the real Claude Code made n_001, and a built-in made n_002. */
export async function withConversation() {
  const p = await withAgent('claude', {
    'app.ts': 'export {};\n',
    'db.yml': 'password: correct horse\n',
    'data.csv': 'id,x\na,1\nb,2\n',
  });
  const { read, write } = p.will;
  p.plays(
    { think: 'The settings come **first**, on a zebra.', say: 'I will look at the settings.', ...read('db.yml') },
    read('app.ts'),
    write('app.ts', `${CODE}\n`),
    { say: `Added a total\n\n\`\`\`ts\n${CODE}\n\`\`\`\n\nThe key is ${TOKEN}. ${MARKUP} [x](javascript:alert(2))` },
  );
  await p.ok('ch:@app.ts +total');
  await p.ok('dx:@data.csv');
  const projects = path.join(p.home, '.claude/projects');
  const record = path.join(
    projects,
    fs.readdirSync(projects, { recursive: true }).find((each) => each.endsWith('.jsonl')),
  );
  const name = path.basename(record);
  return Object.assign(p, {
    record,
    id: name.replace('.jsonl', ''),
    page: `.steno/transcripts/${name.slice(0, 8)}.html`,
  });
}
