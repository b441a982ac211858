import { C, CPP } from './c.ts';
import { CSHARP } from './csharp.ts';
import { ELIXIR } from './elixir.ts';
import { GO } from './go.ts';
import { JAVA } from './java.ts';
import { JAVASCRIPT, TSX, TYPESCRIPT } from './javascript.ts';
import { KOTLIN } from './kotlin.ts';
import type { Language } from './language.ts';
import { JUPYTER, R_MARKDOWN } from './notebook.ts';
import { PHP } from './php.ts';
import { PYTHON } from './python.ts';
import { R } from './r.ts';
import { RUBY } from './ruby.ts';
import { RUST } from './rust.ts';
import { SCALA } from './scala.ts';
import { SHELL } from './shell.ts';
import { SWIFT } from './swift.ts';

/** Steps that 0.1.0 recorded depend on the API of these alone. */
const FIRST_LANGUAGES: readonly Language[] = [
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

export const LANGUAGES: readonly Language[] = [...FIRST_LANGUAGES, R, SHELL, R_MARKDOWN, JUPYTER];

const BY_EXTENSION = new Map(
  LANGUAGES.flatMap((language) => language.extensions.map((extension) => [extension, language] as const)),
);

export function extensionOf(path: string): string {
  const dot = path.lastIndexOf('.');
  return dot > path.lastIndexOf('/') ? path.slice(dot + 1).toLowerCase() : '';
}

export const languageOf = (path: string): Language | undefined => BY_EXTENSION.get(extensionOf(path));

export const isFirstLanguage = (path: string): boolean => FIRST_LANGUAGES.some((each) => each === languageOf(path));
