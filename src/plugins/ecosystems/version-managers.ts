import type { Ecosystem } from './ecosystem.ts';
import { table, toml } from './lock-file.ts';
import { linesOf, type ToolPin } from './pin-file.ts';

/** `aqua:protocolbuffers/protobuf/protoc`, `go:example.com/gen/v2` and `npm:@scope/gen` each name a program. */
const namesOf = (key: string): string[] =>
  key
    .replace(/^\w+:|\[.*|\/v\d+$/g, '')
    .split('/')
    .slice(-2)
    .map((part) => part.replace('@', ''));

const asdf = (text: string): ToolPin[] =>
  linesOf(text).map(([name = '', ...versions]) => ({ names: namesOf(name), version: versions[0], says: versions }));

async function mise(text: string): Promise<ToolPin[]> {
  const { tools, ...rest } = await toml(text);
  return Object.entries(table(tools)).map(([key, wanted]) => {
    const first = Array.isArray(wanted) ? wanted[0] : wanted;
    const { version, exe } = typeof first === 'string' ? { version: first, exe: undefined } : table(first);
    // A template may take its version from anywhere in the file.
    const says = [key, wanted, JSON.stringify(wanted).includes('{{') ? rest : ''];
    return { names: [...namesOf(key), ...(exe ? [String(exe)] : [])], version: version?.toString(), says };
  });
}

export const versionManagers: Ecosystem = {
  name: 'asdf and mise',
  pins: [
    { files: ['.tool-versions'], read: asdf, managers: ['asdf', 'mise'] },
    { files: ['mise.toml', '.mise.toml', '.config/mise.toml', 'mise/config.toml', '.mise/config.toml'], read: mise },
  ],
};
