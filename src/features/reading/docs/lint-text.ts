import { inline, plural, type Style } from '../../../text/style.ts';
import type { Problem } from './lint.ts';

interface Linted {
  checked: number;
  skipped: number;
  errors: number;
  warnings: number;
  problems: readonly Problem[];
}

export function lintText(linted: Linted, show: (path: string) => string, style: Style): string {
  const { checked, skipped, errors, warnings, problems } = linted;
  const lines = problems.map(({ path, line, severity, rule, message }) => {
    const paint = severity === 'error' ? style.bad : style.warn;
    return `${inline(show(path))}:${line}: ${paint(severity)}: ${inline(message)} ${style.dim(`(${rule})`)}`;
  });
  const found = problems.length > 0 ? `${plural(errors, 'error')}, ${plural(warnings, 'warning')}` : 'no problems';
  const passed = skipped > 0 ? ` Skipped ${plural(skipped, 'page')} with no front matter.` : '';
  return [...lines, `Checked ${plural(checked, 'page')}: ${found}.${passed}`].join('\n');
}
