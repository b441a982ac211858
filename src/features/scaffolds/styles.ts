import type { Request } from '../../core/running/context.ts';
import type { Plan } from '../../core/running/plan.ts';
import { newFile, targetOf } from './new-file.ts';

export function plan(request: Request): Plan {
  const { path, camel, kebab } = targetOf(request);
  if (path.endsWith('css')) return newFile(path, `.${kebab} {\n  display: block;\n}\n`);
  const code = `import type { CSSProperties } from 'react';\n\nexport const ${camel}Style: CSSProperties = {\n  display: 'block',\n};\n`;
  return newFile(path.replace(/\.styled$/, '.styled.ts'), code);
}
