import { join } from 'node:path';
import { lstat, readState, writeAtomic } from './disk.ts';
import {
  GRAPH,
  HISTORY_VERSION,
  type History,
  type Node,
  newGraph,
  newSession,
  nextNumber,
  parseGraph,
  parseSession,
  reconcile,
  SESSION,
} from './history.ts';
import { toJson } from './text.ts';
import type { WorkingTree } from './working-tree.ts';

/** `graph.json` and `current-session.json`. Call `append` and `save` only while holding the state lock. */
export interface HistoryFile {
  /** Throws if either file is corrupt. */
  read(): History;
  append(node: Node): void;
  /** Writes whichever file a change has made different. */
  save(history: History): void;
}

// The `!` line keeps a project's own rule, such as `*.json`, from hiding the records.
const IGNORED = 'current-session.json\nbackups/\ncache/\nwork/\n!steps/*.json\n';
const END_OF_NODES = Buffer.from('\n    }\n  ]\n}\n');

const sameBytes = (a: Buffer | undefined, b: Buffer | undefined): boolean => (a && b ? a.equals(b) : a === b);
const textOf = (bytes: Buffer): string => bytes.toString().replace(/^\ufeff/, '');

export function historyFile(root: string, tree: WorkingTree): HistoryFile {
  let last: { history: History; graph: Buffer | undefined; session: Buffer | undefined; moved: boolean } | undefined;

  function load(): NonNullable<typeof last> {
    const stamps = [tree.mark(GRAPH, 'checked'), tree.mark(SESSION, 'checked')] as const;
    const graph = readState(root, GRAPH);
    const session = readState(root, SESSION);
    if (last && sameBytes(graph, last.graph) && sameBytes(session, last.session)) return last;
    const parsed = graph ? parseGraph(textOf(graph), GRAPH, stamps[0].holds()) : newGraph();
    const history = {
      graph: parsed,
      session: session ? parseSession(textOf(session), stamps[1].holds()) : newSession(parsed),
    };
    for (const stamp of stamps) stamp.set();
    last = { history, graph, session, moved: reconcile(history) };
    return last;
  }

  function write(path: string, content: string | Buffer): Buffer {
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    writeAtomic(root, path, bytes);
    return bytes;
  }

  function initialise(): void {
    if (!lstat(join(root, '.steno/.gitignore'))) write('.steno/.gitignore', IGNORED);
  }

  return {
    read: () => load().history,
    append(node) {
      const loaded = load();
      const { history, session, moved } = loaded;
      last = undefined;
      initialise();
      loaded.graph ??= write(GRAPH, toJson(history.graph));
      history.session.nodes.push(node);
      // Adding to the text saves printing a long session again.
      const endsWithNodes = Object.keys(history.session).at(-1) === 'nodes';
      if (session && !moved && endsWithNodes && session.subarray(-END_OF_NODES.length).equals(END_OF_NODES)) {
        const added = `,\n    ${JSON.stringify(node, null, 2).replaceAll('\n', '\n    ')}\n  ]\n}\n`;
        loaded.session = write(SESSION, Buffer.concat([session.subarray(0, -'\n  ]\n}\n'.length), Buffer.from(added)]));
      } else loaded.session = write(SESSION, toJson(history.session));
      last = { ...loaded, moved: false };
    },
    save(history) {
      last = undefined;
      initialise();
      const before = readState(root, GRAPH);
      if (!before || !isUnchanged(before, history)) {
        history.graph.nextNodeId = nextNumber(history);
        if (Number(history.graph.version) === 1) history.graph.version = HISTORY_VERSION;
        write(GRAPH, toJson(history.graph));
      }
      write(SESSION, toJson(history.session));
    },
  };
}

function isUnchanged(bytes: Buffer, { graph }: History): boolean {
  try {
    return JSON.stringify(parseGraph(textOf(bytes))) === JSON.stringify(graph);
  } catch {
    return false;
  }
}
