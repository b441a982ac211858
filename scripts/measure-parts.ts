// Replays a repository's history against an independent parser: `measure-parts.ts FOLDER SUBFOLDER [COMMITS]`.
// Python is judged by its own `ast` module, and JavaScript and TypeScript by oxc.
import { execFileSync } from 'node:child_process';
import { parseAst } from 'rolldown/parseAst';
import { withParts } from '../src/features/reading/parts.ts';

const [folder = '.', inside = '.', commits = '300'] = process.argv.slice(2);
const git = (...args: string[]): Buffer => execFileSync('git', args, { cwd: folder, maxBuffer: 1 << 30 });

/** Each function's and class's syntax tree, without positions, by name. */
type Trees = Record<string, string>;

const PYTHON = `
import ast, json, sys
trees = {}
def walk(node, prefix):
    for each in ast.iter_child_nodes(node):
        if isinstance(each, (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)):
            trees[prefix + each.name] = trees.get(prefix + each.name, "") + ast.dump(each)
            if isinstance(each, ast.ClassDef): walk(each, prefix + each.name + ".")
        else: walk(each, prefix)
walk(ast.parse(sys.stdin.buffer.read()), "")
print(json.dumps(trees))`;

interface Node {
  type: string;
  id?: { name?: string } | null;
  key?: { type: string; name?: string };
  init?: Node | null;
  name?: string;
  callee?: Node;
  computed?: boolean;
  object?: Node;
  declaration?: Node | null;
  declarations?: Node[];
  body?: { body?: Node[] };
}

const isRequire = (node: Node | null | undefined): boolean =>
  node?.callee?.name === 'require' || Boolean(node && isRequire(node.object ?? node.callee));

function scriptTrees(path: string, content: Buffer): Trees {
  const lang = path.endsWith('.ts') ? 'ts' : path.endsWith('.tsx') ? 'tsx' : 'jsx';
  const trees: Trees = Object.create(null);
  const plain = (key: string, value: unknown): unknown => {
    if (/^(?:start|end|raw)$/.test(key)) return undefined;
    // A stray semicolon is a statement to the judge.
    if (Array.isArray(value)) return value.filter((each) => each?.type !== 'EmptyStatement');
    return typeof value === 'bigint' ? `${value}n` : value;
  };
  const add = (name: string | undefined, node: Node): void => {
    if (name) trees[name] = (trees[name] ?? '') + JSON.stringify(node, plain);
  };
  for (const statement of parseAst(content.toString(), { lang }).body as Node[]) {
    const node = statement.declaration ?? statement;
    // `const x = require(…)` is an import, and defines nothing.
    for (const each of node.declarations ?? [node]) if (!isRequire(each.init)) add(each.id?.name, statement);
    const members = node.type === 'ClassDeclaration' && node.id ? (node.body?.body ?? []) : [];
    for (const member of members.filter(({ computed }) => !computed))
      add(
        member.key?.name && `${node.id?.name}.${member.key.type === 'PrivateIdentifier' ? '#' : ''}${member.key.name}`,
        member,
      );
  }
  return trees;
}

const known = new Map<string, Map<string, { tree: string; essence: string | undefined }> | undefined>();

async function version(path: string, blob: string): Promise<ReturnType<typeof known.get>> {
  if (known.has(blob)) return known.get(blob);
  const content = git('cat-file', 'blob', blob);
  let trees: Trees;
  try {
    trees = path.endsWith('.py')
      ? JSON.parse(
          execFileSync('python3', ['-c', PYTHON], { input: content, maxBuffer: 1 << 30, stdio: 'pipe' }).toString(),
        )
      : scriptTrees(path, content);
  } catch {
    // The judge cannot read this version, so it has no verdict.
    return undefined;
  }
  const entries = Object.entries(trees);
  const found = await withParts(path, content, (parts) =>
    entries.map(([name, tree]) => [name, { tree, essence: parts.get(name)?.essence }] as const),
  );
  known.set(blob, new Map(found));
  return known.get(blob);
}

const log = git(
  'log',
  `-${commits}`,
  '--first-parent',
  '-m',
  '--raw',
  '--no-abbrev',
  '--no-renames',
  '--format=%n%H',
  '--',
  inside,
).toString();
const count = {
  commits: log.match(/^\w{40}$/gm)?.length,
  edits: 0,
  symbols: 0,
  notFound: 0,
  changed: 0,
  missed: 0,
  stale: 0,
};
for (const [, was = '', is = '', path = ''] of log.matchAll(/^:\d+ \d+ (\w+) (\w+) M\t(.*\.(?:py|[jt]sx?))$/gm)) {
  const [before, after] = [await version(path, was), await version(path, is)];
  if (!before || !after) continue;
  count.edits++;
  for (const [name, old] of before) {
    const now = after.get(name);
    if (old.essence === undefined) {
      count.notFound++;
      console.log(`not found: ${path}#${name} in ${was}`);
      continue;
    }
    const [isChanged, isStale] = [old.tree !== now?.tree, old.essence !== now?.essence];
    count.symbols++;
    count.changed += Number(isChanged);
    count.stale += Number(isStale);
    if (isChanged && !isStale) {
      count.missed++;
      console.log(`missed: ${path}#${name} from ${was} to ${is}`);
    }
  }
}
console.log(count);
console.log(
  `Stale with the same syntax tree: ${count.stale - count.changed + count.missed} by part, ${count.symbols - count.changed} by file.`,
);
