import type { Language } from './language.ts';
import { PYTHON } from './python.ts';
import { R } from './r.ts';
import { SHELL } from './shell.ts';

const KERNELS: [RegExp, Language][] = [
  [/^(?:r|ir)$/i, R],
  [/^i?python\d?$/i, PYTHON],
  [/^(?:ba)?sh$/i, SHELL],
];

/** The language of a cell, by the name that its notebook gives it. */
export const kernelOf = (name: string): Language | undefined => KERNELS.find(([pattern]) => pattern.test(name))?.[1];

// A notebook is parsed cell by cell, each in its own language. These stand for its usual one wherever a file has one.

export const R_MARKDOWN: Language = {
  ...R,
  name: 'R Markdown',
  extensions: ['rmd', 'qmd'],
  mayDefine: /§/,
  cells: 'fenced',
};

export const JUPYTER: Language = { ...PYTHON, name: 'Jupyter', extensions: ['ipynb'], mayDefine: /§/, cells: 'json' };
