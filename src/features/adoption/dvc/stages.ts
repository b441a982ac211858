import { posix } from 'node:path';
import { invalid, isPlain, type Mapping, mappingIn, textOf, type Value } from './values.ts';
import { filled, type Layers, type Param, type Read, withVars } from './variables.ts';

/** A stage with its variables filled in. Its paths are from the project's top, unless they lead elsewhere. */
export interface Stage {
  name: string;
  commands: string[];
  wdir: string;
  deps: string[];
  outs: { path: string; persist: boolean }[];
  params: Param[];
  /** The values from files that are written into it. */
  filledFrom: Param[];
  frozen: boolean;
  alwaysChanged: boolean;
  /** Fields that mean nothing to steno. */
  dropped: string[];
}

export interface Pipeline {
  stages: Stage[];
  /** Sections beside `stages` and `vars`. */
  dropped: string[];
}

const MAX_STAGES = 10_000;
const CARRIED = ['cmd', 'wdir', 'deps', 'outs', 'metrics', 'plots', 'params', 'frozen', 'always_changed'];

export const pathFrom = (folder: string, path: string): string =>
  /^(?:[a-z][\w+]*:\/\/|\/|[A-Za-z]:[/\\])/.test(path) ? path : posix.join(folder, path).replace(/(?<=.)\/$/, '');

export function listIn(file: string, what: string, value: Value | undefined): Value[] {
  if (value === undefined || value === null || Array.isArray(value)) return value ?? [];
  throw invalid(file, `${what} should be a list`);
}

/** The stages that one entry stands for: the ending of each one's name, and what `${item}` and `${key}` are. */
function instances(file: string, name: string, entry: Mapping, layers: Layers): [string, Mapping][] {
  const [foreach, matrix] = ['foreach', 'matrix'].map((key) => filled(entry.get(key) ?? null, layers, file, () => {}));
  const instance = (key: string, item: Value, hasKey: boolean): [string, Mapping] => [
    `@${key}`,
    new Map<string, Value>([['item', item], ...(hasKey ? [['key', key] as const] : [])]),
  ];
  if (foreach instanceof Map) return [...foreach].map(([key, item]) => instance(key, item, true));
  if (entry.has('foreach')) {
    const items = listIn(file, `foreach of ${name}`, foreach);
    const isNamed = items.every(isPlain);
    return [...new Map(items.map((item, index) => instance(isNamed ? textOf(item) : String(index), item, false)))];
  }
  if (!entry.has('matrix')) return [['', new Map()]];
  if (!(matrix instanceof Map)) throw invalid(file, `matrix of ${name} should be a mapping`);
  let rows: { words: string[]; item: Mapping }[] = [{ words: [], item: new Map() }];
  for (const [key, given] of matrix) {
    const values = listIn(file, `${key} in the matrix of ${name}`, given);
    if (rows.length * values.length > MAX_STAGES) throw invalid(file, `it has over ${MAX_STAGES} stages`);
    rows = rows.flatMap(({ words, item }) =>
      values.map((value, index) => ({
        words: [...words, isPlain(value) ? textOf(value) : `${key}${index}`],
        item: new Map([...item, [key, value]]),
      })),
    );
  }
  return [...new Map(rows.map(({ words, item }) => instance(words.join('-'), item, true)))];
}

function stageOf(file: string, name: string, definition: Mapping, outer: Layers, read: Read): Stage {
  const used = new Map<string, Param>();
  let layers = outer;
  const field = (key: string): Value =>
    filled(definition.get(key) ?? null, layers, file, (param) => used.set(`${param.path}#${param.key}`, param));
  const text = (what: string, value: Value): string => {
    if (value !== null && value !== '' && isPlain(value) && !textOf(value).includes('\0')) return textOf(value);
    throw invalid(file, `${what} of ${name} should be text`);
  };
  const list = (key: string): Value[] => listIn(file, `${key} of ${name}`, field(key));
  const wdir = pathFrom(posix.dirname(file), text('wdir', field('wdir') ?? '.'));
  layers = withVars(outer, listIn(file, `vars of ${name}`, definition.get('vars')), wdir, file, read);

  const dropped = new Set([...definition.keys()].filter((key) => ![...CARRIED, 'vars', 'matrix'].includes(key)));
  const entries = (key: string): [string, Value][] =>
    list(key).flatMap((each) => (each instanceof Map ? [...each] : [[text(key, each), null] as [string, Value]]));
  const outs = ['outs', 'metrics', 'plots'].flatMap(entries).map(([path, options]) => {
    const given: Mapping = options instanceof Map ? options : new Map();
    for (const key of given.keys()) if (key !== 'persist' && key !== 'cache') dropped.add(key);
    return { path: pathFrom(wdir, path), persist: given.get('persist') === true };
  });
  const params = list('params').flatMap((each): Param[] => {
    if (!(each instanceof Map)) return [{ path: pathFrom(wdir, 'params.yaml'), key: text('params', each) }];
    return [...each].flatMap(([typed, given]) => {
      const [path, keys] = [pathFrom(wdir, typed), listIn(file, `params of ${name}`, given)];
      return keys.length > 0 ? keys.map((key) => ({ path, key: text('params', key) })) : [{ path }];
    });
  });
  const commands = commandsIn([field('cmd')].flat().map((each) => text('cmd', each)));
  if (commands.length === 0) throw invalid(file, `${name} has no cmd`);
  return {
    name,
    commands,
    wdir,
    deps: list('deps').map((each) => pathFrom(wdir, text('deps', each))),
    outs,
    params,
    frozen: field('frozen') === true,
    alwaysChanged: field('always_changed') === true,
    filledFrom: [...used.values()],
    dropped: [...dropped],
  };
}

/** DVC gives each line of a lone text to a shell of its own, as it does each entry of a list. */
export const commandsIn = (texts: readonly string[]): string[] =>
  (texts.length === 1 ? (texts[0] ?? '').split(/\r?\n/) : texts).filter((line) => !/^\s*(?:#[^\n]*)?$/.test(line));

/** Reads a dvc.yaml, which lies at the project path `file`. */
export function pipelineIn(file: string, text: string, read: Read): Pipeline {
  const top = mappingIn(file, text);
  const folder = posix.dirname(file);
  const usual = read(posix.join(folder, 'params.yaml')) === undefined ? [] : ['params.yaml'];
  const layers = withVars([], [...usual, ...listIn(file, 'vars', top.get('vars'))], folder, file, read);
  const entries = top.get('stages');
  if (!(entries instanceof Map)) throw invalid(file, 'it has no mapping of stages');
  const stages: Stage[] = [];
  for (const [name, entry] of entries) {
    const definition = entry instanceof Map && entry.has('foreach') ? entry.get('do') : entry;
    if (!(entry instanceof Map && definition instanceof Map)) throw invalid(file, `${name} does not define a stage`);
    for (const [ending, values] of instances(file, name, entry, layers)) {
      // `item` and `key` hide whatever else has those names.
      const others = layers.map((layer) =>
        [...values.keys()].some((key) => layer.values.has(key))
          ? { ...layer, values: new Map([...layer.values].filter(([key]) => !values.has(key))) }
          : layer,
      );
      if (stages.push(stageOf(file, name + ending, definition, [...others, { values }], read)) > MAX_STAGES)
        throw invalid(file, `it has over ${MAX_STAGES} stages`);
    }
  }
  return { stages, dropped: [...top.keys()].filter((key) => key !== 'stages' && key !== 'vars') };
}
