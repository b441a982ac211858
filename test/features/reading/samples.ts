import fs from 'node:fs';
import path from 'node:path';
import { parts } from '../../../src/features/reading/parts.ts';
import { REPO } from '../../rig.ts';

const FOLDER = path.join(REPO, 'test/fixtures/code');

/** One small shop in each of the languages, by file name. */
export const SHOPS = Object.fromEntries(
  fs.readdirSync(FOLDER).map((name) => [name, fs.readFileSync(path.join(FOLDER, name), 'utf8')]),
);

export const totalIn = (name) => (/\.(?:go|cs|tsx)$/.test(name) ? 'Total' : 'total');

export const partOf = (name, text, part) => parts.read(name, Buffer.from(text), part);
export const essence = async (name, text, part) => (await partOf(name, text, part))?.essence;

export const AUTH = `import { findUser } from './users.ts';

export function validateToken(token: string): boolean {
  return token.length > 0;
}

/** Lets a user in. */
export function login(name: string, token: string) {
  if (!validateToken(token)) throw new Error('no entry');
  return findUser(name);
}

export class Session {
  close(): void {}
}
`;

export const APP = {
  'src/auth.ts': AUTH,
  'src/users.ts': 'export function findUser(name: string) {\n  return { name };\n}\n',
  'src/app.ts':
    "import { login } from './auth.ts';\n\n// TODO: fix the login page, it gives 404\nexport function start() {\n  return login('a', 'b');\n}\n",
};

/** A file well over the size at which outlines start. */
export const LARGE = `import { login } from './auth.ts';\n\n${Array.from(
  { length: 60 },
  (_, n) =>
    `export function step${n}(input: number): number {\n${`  input = Math.max(input, ${n}) + Math.min(input, 1000);\n`.repeat(10)}  return input;\n}\n`,
).join('\n')}`;
