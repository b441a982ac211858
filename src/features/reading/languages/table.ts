import { C, CPP } from './c.ts';
import { CSHARP } from './csharp.ts';
import { ELIXIR } from './elixir.ts';
import { GO } from './go.ts';
import { JAVA } from './java.ts';
import { JAVASCRIPT, TSX, TYPESCRIPT } from './javascript.ts';
import { KOTLIN } from './kotlin.ts';
import type { Language } from './language.ts';
import { PHP } from './php.ts';
import { PYTHON } from './python.ts';
import { RUBY } from './ruby.ts';
import { RUST } from './rust.ts';
import { SCALA } from './scala.ts';
import { SWIFT } from './swift.ts';

export const LANGUAGES: readonly Language[] = [
  TYPESCRIPT,
  TSX,
  JAVASCRIPT,
  PYTHON,
  GO,
  RUST,
  JAVA,
  C,
  CPP,
  CSHARP,
  RUBY,
  PHP,
  KOTLIN,
  SWIFT,
  SCALA,
  ELIXIR,
];

const BY_EXTENSION = new Map(
  LANGUAGES.flatMap((language) => language.extensions.map((extension) => [extension, language] as const)),
);

export function extensionOf(path: string): string {
  const dot = path.lastIndexOf('.');
  return dot > path.lastIndexOf('/') ? path.slice(dot + 1).toLowerCase() : '';
}

export const languageOf = (path: string): Language | undefined => BY_EXTENSION.get(extensionOf(path));
