import { type Entry, entry, known, type Lock, list, table, word } from './entry.ts';

/** PEP 503. */
export const spell = (name: string): string => name.toLowerCase().replace(/[-_.]+/g, '-');

const toml = async (text: string): Promise<Record<string, unknown>> => (await import('smol-toml')).parse(text);

const hashes = (files: unknown[]): string[] =>
  files
    .map((file) => table(file))
    .map(({ hash, url, path, file }) => word(hash ?? url ?? path ?? file).replace(/^.*\//s, ''))
    .sort();

export async function uv(text: string): Promise<Lock> {
  const lock = await toml(text);
  known(lock.version, /^1$/);
  const byVersion = new Map<string, Entry[]>();
  const packages = list(lock.package).map((value) => {
    const found = table(value);
    const { registry, ...source } = table(found.source);
    const own = Boolean(source.virtual ?? source.editable);
    const files = hashes([...list(found.wheels), ...(found.sdist ? [found.sdist] : [])]);
    const name = spell(word(found.name ?? null));
    const made = entry([name], own ? '' : word(found.version), [source, files], list(found['resolution-markers']));
    const key = `${name} ${found.version}`;
    byVersion.set(key, [...(byVersion.get(key) ?? []).slice(-20), made]);
    return { found, made, by: own ? undefined : made };
  });
  for (const { found, by } of packages) {
    const groups = ['optional-dependencies', 'dev-dependencies'].flatMap((key) => Object.entries(table(found[key])));
    for (const [group, wanted] of [['', found.dependencies], ...groups])
      for (const { name, version, marker, source } of list(wanted).map((value) => table(value))) {
        // A dependency gives a version only where the file holds several, and only its source tells equal ones apart.
        const targets = byVersion.get(`${name} ${version}`) ?? [];
        const says = [found.name, by?.version, group, marker, targets.length > 1 ? source : ''];
        for (const target of targets) target.wiring.push({ by, says });
      }
  }
  return { entries: packages.map(({ made }) => made), spell };
}

export async function poetry(text: string): Promise<Lock> {
  const lock = await toml(text);
  const metadata = table(lock.metadata);
  known(metadata['lock-version'], /^(1\.[01]|2\.[01])$/);
  const oldFiles = new Map(Object.entries(table(metadata.files)).map(([name, files]) => [spell(name), files]));
  const entries = list(lock.package).map((value) => {
    const found = table(value);
    const name = spell(word(found.name ?? null));
    const source = table(found.source).type === 'legacy' ? {} : table(found.source);
    const code = [source, hashes(list(found.files ?? oldFiles.get(name)))];
    return entry([name], word(found.version), code, [[found.markers, found['python-versions']]]);
  });
  return { entries, spell };
}

export function requirements(text: string): Lock {
  if (/\0|^(<{7}|={7}|>{7})/m.test(text)) throw new Error('not a list of requirements');
  const lock = { entries: [] as Entry[], shared: [] as string[], includes: [] as string[], spell };
  // As in pip, a backslash does not continue a line that is all comment.
  const lines = text.split('\n').map((line) => (line.trimStart().startsWith('#') ? ' ' : line));
  for (const whole of lines.join('\n').replaceAll('\\\n', '').split('\n')) {
    const line = (whole.split(/\s#/, 1)[0] ?? '').replace(/\s+/g, ' ').trim();
    const [wanted = '', ...options] = line.replaceAll('--hash ', '--hash=').split(/ (?=--)/);
    const [, name, rest = ''] = /^([a-z\d][\w.-]*) ?((?:[[(<>=!~;@].*)?)$/i.exec(wanted) ?? [];
    const egg = /[#&]egg=([\w.-]+)/.exec(line)?.[1];
    const included = /^(?:-[rc] ?|--(?:requirement|constraint)[ =])(.+)/.exec(line)?.[1];
    if (included) lock.includes.push(included.replace(/["']/g, ''));
    if (name && !/\.(whl|zip|tar\.gz)$/.test(name)) {
      const spec = rest.replaceAll(' ', '').replaceAll('"', "'");
      const version = /^(?:\[[^\]]*\])?===?([^;]*)/.exec(spec)?.[1] ?? '';
      lock.entries.push(entry([spell(name)], version, [spec, options.sort()]));
    } else if (egg) lock.entries.push(entry([spell(egg)], '', [line]));
    else if (line) lock.shared.push(line);
  }
  return lock;
}
