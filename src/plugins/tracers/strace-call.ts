const CALL = /^(\w+)\((.*)\) += (-?\d+|\?)(?:<([^>]*)>)?(?: (E[A-Z]+))?/s;
const TOKEN = /"((?:[^"\\]|\\.)*)"|(AT_FDCWD|\d+)<([^>]*)>/g;
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', v: '\v', f: '\f' };

export function unescaped(text: string): string {
  if (!text.includes('\\')) return text;
  const bytes = text.replace(/\\(?:([0-7]{1,3})|x([0-9a-f]{2})|(.))/gs, (_, octal, hex, char: string) =>
    octal || hex ? String.fromCharCode(Number.parseInt(octal ?? hex, octal ? 8 : 16)) : (ESCAPES[char] ?? char),
  );
  return Buffer.from(bytes, 'latin1').toString();
}

/** One call in strace's log, taken apart. Each token is a path, or a handle with where it leads. */
interface Call {
  name: string;
  args: string;
  result: string;
  opened: string | undefined;
  error: string | undefined;
  tokens: { text: string; is: 'path' | 'handle' | 'cwd' }[];
}

/** Programs that start alike make many of the same calls, in one log and from step to step. */
const known = new Map<string, Call>();
const MOST_KNOWN = 500;

export function parseCall(text: string): Call {
  const before = known.get(text);
  if (before) return before;
  const [, name = '', args = '', result = '', opened, error] = CALL.exec(text) ?? [];
  const tokens: Call['tokens'] = [];
  for (let found = TOKEN.exec(args); found; found = TOKEN.exec(args)) {
    const is = found[1] !== undefined ? 'path' : found[2] === 'AT_FDCWD' ? 'cwd' : 'handle';
    tokens.push({ text: unescaped(found[1] ?? found[3] ?? ''), is });
  }
  const call = { name, args, result, opened, error, tokens };
  if (known.size === MOST_KNOWN) known.clear();
  known.set(text, call);
  return call;
}
