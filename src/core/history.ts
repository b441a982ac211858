import * as z from 'zod/mini';
import type { Digest } from './digest.ts';
import { StenoError } from './errors.ts';
import { once, parseShaped } from './shape.ts';
import { idNumber, type Method, nodeId } from './step.ts';
import { conflictSides } from './text.ts';

export const GRAPH = '.steno/graph.json';
export const SESSION = '.steno/current-session.json';
export const HISTORY_VERSION = '1.1';
export const MAIN = 'main';

/** One command that was typed. The fields down to `backups` are the spec's; old nodes have no others. */
export interface Node {
  id: string;
  timestamp?: string;
  raw: string;
  status: string;
  inputs: string[];
  outputs: string[];
  summary?: string;
  error?: string;
  branch?: string;
  /** Files that it changed or removed, rather than made. */
  modified?: string[];
  backups?: Record<string, string>;
  /** What each file that it wrote held afterwards; null for one that it removed. */
  hashes?: Record<string, Digest | null>;
  method?: Method;
  /** Where it was typed, unless that was the project's top folder. */
  cwd?: string;
  /** The node that its `^` stood for. */
  previous?: string;
  /** The record of the step that it became. */
  step?: string;
  /** The id that it was first given, if a merge has given that to another node. */
  formerId?: string;
  /** The node that it ran again. */
  replayOf?: string;
  /** The session of another project that it came from. Its files were not made here. */
  importedFrom?: Omit<Session, 'nodes'>;
  /** An old node that is no longer judged for staleness. */
  forgotten?: boolean;
}

/** A node taken out of history, with what `redo` needs to put back. */
export interface Undone extends Node {
  undo?: { hard: boolean; bookmarks: string[]; forks: string[]; record?: string };
}

export interface Session {
  id: string;
  started?: string;
  nodes: Node[];
  undone?: Undone[];
  /** Keeps the ids of cleared nodes from being given out again. */
  nextNodeId?: number;
}

export interface Branch {
  name: string;
  parentNode: string | null;
  parentBranch: string | null;
  created?: string;
  nodes: string[];
  status: string;
  mergedAt?: string;
  abandonedAt?: string;
}

export interface GraphFile {
  version: string;
  project?: string;
  nextNodeId: number;
  sessions: Session[];
  bookmarks: Record<string, string>;
  branches: Branch[];
  currentBranch: string;
}

export interface History {
  graph: GraphFile;
  session: Session;
}

const isText = (value: unknown): boolean => value === undefined || value === null || typeof value === 'string';
const isTexts = (value: unknown): boolean =>
  isText(value) || (Array.isArray(value) && value.every((item) => typeof item === 'string'));
const isMap = (value: unknown): boolean =>
  value === undefined || (typeof value === 'object' && value !== null && Object.values(value).every(isText));

function isMethod(method: Partial<Method> | undefined): boolean {
  if (method === undefined) return true;
  const { command, argv = [], cwd } = method ?? {};
  return typeof command === 'string' && Array.isArray(argv) && isTexts(argv) && isText(cwd);
}

// A plain test: an object schema would take longer over 10,000 nodes than all the rest of a command.
export function isNode(value: unknown): value is Node {
  if (typeof value !== 'object' || value === null) return false;
  const node: Partial<Node> = value;
  return (
    typeof node.id === 'string' &&
    isText(node.raw) &&
    isText(node.timestamp) &&
    isText(node.status) &&
    isText(node.summary) &&
    isText(node.error) &&
    isText(node.branch) &&
    isText(node.cwd) &&
    isText(node.step) &&
    isTexts(node.inputs) &&
    isTexts(node.outputs) &&
    isTexts(node.modified) &&
    isMap(node.backups) &&
    isMap(node.hashes) &&
    isMethod(node.method)
  );
}

const schemas = once(() => {
  const nodes = z.optional(
    z.custom<Node[]>((list) => Array.isArray(list) && list.every(isNode), 'should be a list of nodes'),
  );
  const text = z.nullish(z.string());
  const session = z.object({ id: text, started: text, nodes, undone: nodes, nextNodeId: z.optional(z.number()) });
  const branch = z.object({
    name: z.string(),
    parentNode: text,
    parentBranch: text,
    nodes: z.optional(z.array(z.string())),
    status: text,
  });
  const graph = z.object({
    version: z.optional(z.union([z.string(), z.number()])),
    nextNodeId: z.optional(z.number()),
    sessions: z.optional(z.array(session)),
    bookmarks: z.optional(z.record(z.string(), z.string())),
    branches: z.optional(z.array(branch)),
    currentBranch: text,
  });
  return { session, graph };
});

function corrupted(path: string, content: string): (why: string) => StenoError {
  return (why) => {
    const options = conflictSides(content)
      ? ['It holds git conflict markers. To merge both sides: steno setup git']
      : [
          `Cause: ${why}`,
          'Options:',
          '1. steno:reset - Reset to clean state (preserves no history)',
          `2. Manually fix ${path}`,
        ];
    return new StenoError('Session state corrupted', `${path} could not be parsed.`, options.join('\n'));
  };
}

const listOf = (value: string[] | string | null | undefined): string[] =>
  Array.isArray(value) ? value : value ? [value] : [];

/** A model wrote the older files freehand, so what is absent gets its plain meaning. */
function complete(session: Session): Session {
  session.id ??= 'sess_unnamed';
  session.nodes ??= [];
  for (const list of [session.nodes, session.undone ?? []]) {
    for (const node of list) {
      node.raw ??= '';
      node.status ??= 'complete';
      if (!Array.isArray(node.inputs)) node.inputs = listOf(node.inputs);
      if (!Array.isArray(node.outputs)) node.outputs = listOf(node.outputs);
      if (node.modified !== undefined) node.modified = listOf(node.modified);
    }
  }
  return session;
}

/** `checked` means that these very bytes have passed the check before. */
export function parseSession(content: string, checked = false): Session {
  return complete(checked ? JSON.parse(content) : parseShaped(content, schemas().session, corrupted(SESSION, content)));
}

export function parseGraph(content: string, path = GRAPH, checked = false): GraphFile {
  const graph: GraphFile = checked
    ? JSON.parse(content)
    : parseShaped(content, schemas().graph, corrupted(path, content));
  graph.version ??= HISTORY_VERSION;
  graph.nextNodeId ??= 1;
  graph.sessions = (graph.sessions ?? []).map(complete);
  graph.bookmarks ??= {};
  graph.branches ??= [];
  if (!graph.branches.some(({ name }) => name === MAIN)) {
    graph.branches.unshift({ name: MAIN, parentNode: null, parentBranch: null, nodes: [], status: 'active' });
  }
  for (const branch of graph.branches) {
    branch.nodes ??= [];
    branch.status ??= 'active';
  }
  graph.currentBranch ??= MAIN;
  return graph;
}

export const newGraph = (): GraphFile =>
  parseGraph(JSON.stringify({ version: HISTORY_VERSION, project: '.' }), GRAPH, true);

export function newSession(graph: GraphFile, nextNodeId?: number): Session {
  const started = new Date().toISOString();
  const name = `sess_${started.slice(0, 19).replace(/[-:]/g, '').replace('T', '_')}`;
  let id = name;
  for (let count = 2; graph.sessions.some((session) => session.id === id); count++) id = `${name}_${count}`;
  return { id, started, ...(nextNodeId !== undefined && { nextNodeId }), nodes: [] };
}

export const isSameSession = (a: Session, b: Session): boolean => a.id === b.id && a.started === b.started;

/** Ids alone collide between clones. This does not. */
export const identityOf = (node: Node): string => `${node.formerId ?? node.id} ${node.timestamp} ${node.raw}`;

const isSameNode = (a: Node, b: Node): boolean => a.timestamp === b.timestamp && identityOf(a) === identityOf(b);

/** The number of the next node: higher than any that history mentions, whether or not that node exists. */
export function nextNumber({ graph, session }: History): number {
  let highest = Math.max(graph.nextNodeId, session.nextNodeId ?? 1) - 1;
  const see = (id: string | null | undefined): void => {
    if (id) highest = Math.max(highest, idNumber(id));
  };
  for (const each of [...graph.sessions, session]) {
    for (const node of each.nodes) see(node.id);
    for (const node of each.undone ?? []) see(node.id);
  }
  for (const id of Object.values(graph.bookmarks)) see(id);
  for (const branch of graph.branches) for (const id of [branch.parentNode, ...branch.nodes]) see(id);
  return Math.floor(highest) + 1;
}

export function renumber(node: Node, id: string): void {
  node.formerId ??= node.id;
  node.id = id;
}

/**
 * A pull may bring a `graph.json` that gives one of this session's ids to someone else's node, or that has
 * renumbered one of ours. The committed file wins, so every bookmark stays on its own node.
 * Returns whether the session changed.
 */
export function reconcile(history: History): boolean {
  const mine = history.session.nodes;
  if (mine.length === 0 || history.graph.sessions.length === 0) return false;
  // The shorter side is the one that is put in a map, since either may hold many thousands.
  const committed = history.graph.sessions.flatMap(({ nodes }) => nodes);
  const ids = committed.length < mine.length ? new Set(committed.map(({ id }) => id)) : undefined;
  const byId = new Map(mine.filter(({ id }) => ids?.has(id) ?? true).map((node) => [node.id, node]));
  const moved = new Map<Node, string>();
  let next: number | undefined;
  for (const node of committed) {
    const twin = node.formerId === undefined ? undefined : mine.find((each) => isSameNode(each, node));
    if (twin && twin.id !== node.id) moved.set(twin, node.id);
    const rival = byId.get(node.id);
    if (rival && !moved.has(rival) && !isSameNode(rival, node)) {
      next ??= nextNumber(history);
      moved.set(rival, nodeId(next++));
    }
  }
  if (moved.size === 0) return false;
  const renamed = new Map([...moved].map(([node, id]) => [node.id, id]));
  for (const node of mine) if (node.previous) node.previous = renamed.get(node.previous) ?? node.previous;
  for (const [node, id] of moved) renumber(node, id);
  return true;
}

/** Copies nodes of the current session into `graph.json`, so that a clone has them. */
export function commitNodes({ graph, session }: History, chosen: readonly Node[]): void {
  const wanted = new Set(chosen.map(identityOf));
  if (!session.nodes.some((node) => wanted.has(identityOf(node)))) return;
  let copy = graph.sessions.find((each) => isSameSession(each, session));
  if (!copy) {
    const { undone: _undone, nextNodeId: _next, ...kept } = session;
    copy = { ...kept, nodes: [] };
    graph.sessions.push(copy);
  }
  const present = new Set(session.nodes.map(identityOf));
  const others = copy.nodes.filter((node) => !present.has(identityOf(node)));
  for (const node of copy.nodes) wanted.add(identityOf(node));
  copy.nodes = [...others, ...session.nodes.filter((node) => wanted.has(identityOf(node)))];
  const listed = new Set(graph.branches.flatMap((branch) => branch.nodes));
  for (const node of copy.nodes) {
    if (!listed.has(node.id)) graph.branches.find(({ name }) => name === (node.branch ?? MAIN))?.nodes.push(node.id);
  }
}
