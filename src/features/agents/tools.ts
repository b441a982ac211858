/** A tool's input, as far as it tells which files were touched. */
export type ToolInput = Partial<Record<'file_path' | 'notebook_path' | 'path' | 'query' | 'command', unknown>>;

export const WRITING_TOOLS = ['Edit', 'MultiEdit', 'Write', 'NotebookEdit', 'apply_patch', 'mcp__steno__edit'];

/** Words that may name a file that a tool call read. The caller keeps those that do. */
export function namesRead(tool: string, input: ToolInput = {}): string[] {
  if (WRITING_TOOLS.includes(tool)) return [];
  const { file_path, notebook_path, path, query, command } = input;
  const named = [file_path, notebook_path, path, query].filter((each) => typeof each === 'string');
  const line = typeof command === 'string' ? command.slice(0, 10_000) : '';
  // A quoted run may be one name with spaces, or a whole command handed to a shell.
  const quoted = [/"([^"]+)"/g, /'([^']+)'/g].flatMap((run) => [...line.matchAll(run)].map(([, text = '']) => text));
  return [...named, ...quoted, ...line.split(/[\s"'`;|&<>()=]+/)].filter((name) => name !== '' && name.length < 1024);
}

/** One line that says what a tool call is about. */
export function callText(tool: string, input: object = {}): string {
  const about = Object.entries(input).find(([name]) => /^(?:command|\w*path|pattern|query|url|skill)$/.test(name));
  return typeof about?.[1] === 'string' ? `${tool} ${about[1].split('\n')[0]}` : tool;
}
