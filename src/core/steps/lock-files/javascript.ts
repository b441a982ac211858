import { type Entry, entry, known, type Lock, list, table, tables, word } from './entry.ts';

/** Splits `@scope/name@rest`. */
function split(spec: string): [name: string, rest: string] {
  const at = spec.indexOf('@', 1);
  return at < 0 ? [spec, ''] : [spec.slice(0, at), spec.slice(at + 1)];
}

/** An address counts only where no hash or registry's version says which code it holds. */
function origin(address: unknown, integrity: unknown): unknown[] {
  const url = word(address);
  if (!/^https?:/.test(url) || url.includes('.git#')) return [url, word(integrity)];
  return [integrity ? '' : url.slice(url.lastIndexOf('/-/') + 1), word(integrity)];
}

async function yaml(text: string): Promise<Record<string, unknown>> {
  const { parse } = await import('yaml');
  // Each of these takes more than linear time on some text.
  const quick = { uniqueKeys: false, prettyErrors: false, maxAliasCount: 0 };
  return table(parse(text, { ...quick, schema: 'failsafe', logLevel: 'error' }));
}

export function npm(text: string): Lock {
  const lock = table(JSON.parse(text));
  known(lock.lockfileVersion, /^[123]$/);
  const nested = (within: string, dependencies: unknown): [string, Record<string, unknown>][] =>
    tables(dependencies).flatMap(([folder, found]) => {
      const place = `${within}node_modules/${folder}`;
      const [name, version] = word(found.version).startsWith('npm:') ? split(word(found.version).slice(4)) : [];
      return [[place, name ? { ...found, name, version } : found], ...nested(`${place}/`, found.dependencies)];
    });
  const places = lock.lockfileVersion === 1 ? nested('', lock.dependencies) : tables(lock.packages ?? null);
  const entries = places.flatMap(([place, { name, version, resolved, integrity, patched }]) => {
    const folder = place.split('node_modules/').slice(1).at(-1);
    const code = [...origin(resolved, integrity), patched];
    return folder ? [entry([word(name ?? folder), folder], word(version), code, [place])] : [];
  });
  return { entries };
}

export async function bun(text: string): Promise<Lock> {
  const { parse } = await import('jsonc-parser/lib/esm/main.js');
  const errors: Parameters<typeof parse>[1] = [];
  const lock = table(parse(text, errors, { allowTrailingComma: true }));
  if (errors.length) throw new Error('not JSON');
  known(lock.lockfileVersion, /^[012]$/);
  const entries = Object.entries(table(lock.packages)).map(([place, value]) => {
    const [spec, ...rest] = list(value);
    const [name, version] = split(word(spec));
    const folder = place.split('/').slice(place.split('/').at(-2)?.startsWith('@') ? -2 : -1);
    const patch = word(table(lock.patchedDependencies)[word(spec)]) || undefined;
    // The registry's address comes before the table of dependencies, and hashes after it.
    const hashes = rest.slice(rest.findIndex((part) => typeof part === 'object') + 1);
    return { ...entry([name, folder.join('/')], version, [hashes, patch], [place]), patch };
  });
  return { entries };
}

export async function pnpm(text: string, named: ReadonlySet<string>): Promise<Lock> {
  const lock = await yaml(text);
  known(lock.lockfileVersion, /^(6\.[01]|9\.0)$/);
  const packages = table(lock.packages);
  const snapshots = tables(lock.snapshots ?? packages);
  // A key ends in its peers' versions, which matter only for peers that were read.
  const trimmed = (key: string): string[] =>
    key.split(/[()]/).filter((part, at) => !at || (part && (!part.includes('@') || named.has(split(part)[0]))));
  const byKey = new Map<string, Entry>();
  for (const [key] of snapshots) {
    const [id = '', suffix] = key.split(/[()]/);
    const found = table(packages[key] ?? packages[id] ?? null);
    const [name, version] = split(id.replace(/^\//, ''));
    const { tarball, integrity, ...source } = table(found.resolution);
    const code = [...origin(tarball, integrity), source, suffix?.startsWith('patch_hash=') ? suffix : ''];
    byKey.set(key, entry([word(found.name ?? name)], word(found.version ?? version), code));
  }
  const entries = [...byKey.values()];
  for (const [from, found] of [...tables(lock.importers ?? { '.': lock }), ...snapshots])
    for (const group of [found.dependencies, found.devDependencies, found.optionalDependencies])
      for (const [name, wanted] of Object.entries(table(group))) {
        const to = word(typeof wanted === 'string' ? wanted : table(wanted).version);
        const linked = to.startsWith('link:') ? entry([], to, []) : undefined;
        const target = linked ?? byKey.get(`${name}@${to}`) ?? byKey.get(`/${name}@${to}`) ?? byKey.get(to);
        if (!target) throw new Error('a dependency has no entry');
        if (linked) entries.push(linked);
        target.names.push(name);
        const by = typeof wanted === 'string' ? byKey.get(from) : undefined;
        target.wiring.push({ by, says: [trimmed(from), name, trimmed(to)] });
      }
  return { entries };
}

export async function yarn(text: string): Promise<Lock> {
  if (/^# yarn lockfile v1 *$/m.test(text)) return classic(text);
  const { __metadata, ...lock } = await yaml(text);
  known(table(__metadata).version, /^([4-9]|10)$/);
  const entries: Entry[] = [];
  const byRange = new Map<string, Entry>();
  const asked: [workspace: string, range: string][] = [];
  for (const [key, found] of tables(lock)) {
    const ranges = key.split(', ');
    const [name, source] = split(word(found.resolution ?? null).replace(/(::|%3A%3A)__archiveUrl[^#]*/, ''));
    const names = [name, ...ranges.map((range) => split(range)[0])];
    const linked = found.linkType === 'soft';
    const made = entry(names, linked ? '' : word(found.version), [source, found.checksum], linked ? [] : ranges);
    entries.push(made);
    for (const range of ranges) byRange.set(range, made);
    if (linked) for (const pair of Object.entries(table(found.dependencies))) asked.push([source, pair.join('@')]);
  }
  for (const [workspace, range] of asked) {
    const target = byRange.get(range) ?? byRange.get(split(range).join('@npm:'));
    target?.wiring.push({ says: [workspace, range] });
  }
  return { entries };
}

function classic(text: string): Lock {
  const blocks: { ranges: string[]; fields: Map<string, string> }[] = [];
  for (const whole of text.replaceAll('"', '').split('\n')) {
    const line = whole.trimEnd();
    const [, key, value = ''] = /^ {2}(\w+)[ :](.*)$/.exec(line) ?? [];
    const block = blocks.at(-1);
    if (key && block) block.fields.set(key, value);
    else if (/^[^\s#].*:$/.test(line)) blocks.push({ ranges: line.slice(0, -1).split(', '), fields: new Map() });
    else if (!/^(#| {4}|\s*$)/.test(line)) throw new Error('not a line of yarn.lock');
  }
  const entries = blocks.map(({ ranges, fields }) => {
    const names = ranges.map(split).flatMap(([name, to]) => [/^npm:/.test(to) ? split(to.slice(4))[0] : name, name]);
    const code = origin(fields.get('resolved'), fields.get('integrity'));
    return entry(names, word(fields.get('version') ?? null), code, ranges);
  });
  return { entries };
}
